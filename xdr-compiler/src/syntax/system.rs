//! Names that C may know although a specification does not define them.

/// Whether the preprocessor that rpcgen runs defines `name` on some system.
pub fn is_predefined(name: &str) -> bool {
    const NAMES: [&str; 19] = [
        "APPLE",
        "FreeBSD",
        "GNUC",
        "ILP32",
        "LP64",
        "MACH",
        "NetBSD",
        "OpenBSD",
        "STDC",
        "STDC_VERSION",
        "SVR4",
        "aarch64",
        "amd64",
        "arm",
        "i386",
        "linux",
        "sun",
        "unix",
        "x86_64",
    ];
    let bare = name.trim_matches('_');
    NAMES.contains(&bare) && (bare != name || ["linux", "sun", "unix"].contains(&name))
}

/// Whether C's compiler, or a system header that the RPC headers include, may define `name`.
pub fn may_be_defined(name: &str) -> bool {
    const LIMITS: [&str; 9] = [
        "BUFSIZ",
        "HOST_NAME_MAX",
        "MAXHOSTNAMELEN",
        "MAXNAMLEN",
        "MAXPATHLEN",
        "NAME_MAX",
        "NGROUPS",
        "NGROUPS_MAX",
        "PATH_MAX",
    ];
    is_predefined(name)
        || LIMITS.contains(&name)
        || (name.starts_with('_') && name != "__cplusplus")
}

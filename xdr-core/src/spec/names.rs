//! Names that XDR, rpcgen and C all accept.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// The keywords of XDR, rpcgen and C, and the macros that C's RPC headers bring with them.
const RESERVED: &str = "\
    bool case const default double enum float hyper int opaque quadruple string struct switch \
    typedef union unsigned void program version namespace \
    alignas alignof asm auto break char constexpr continue do else extern false for goto if inline \
    long nullptr register restrict return short signed sizeof static static_assert thread_local \
    true typeof volatile while \
    defined errno i386 linux unix stderr stdin stdout sa_handler sa_sigaction s6_addr \
    acpted_rply ar_results ar_vers authsys_parms re_errno re_lb re_vers re_why rj_vers rj_why \
    rjcted_rply rm_call rm_reply rp_acpt rp_rjct rpc_createerr svc_fds xp_sock";
/// The constants of those headers that a protocol is likely to have too. `*` is any ending.
const C_CONSTANTS: &str = "\
    AF_* AUTH_* CALL FALSE GARBAGE_ARGS IPPROTO_* MSG_* NULL PROC_UNAVAIL PROG_* REPLY RPC_* RPCSEC_* SEEK_* \
    SIG* SOCK_* SUCCESS SYSTEM_ERR TRUE XDR_*";
const RESERVED_PREFIXES: [&str; 3] = ["si_", "sigev_", "adv_"];

/// A name for the Rust type `type_name`, such as `Reply_Vec_u32` for `nfs::Reply<Vec<u32>>`.
pub(super) fn of_type(type_name: &str) -> String {
    let spaced = type_name.replace("()", "Void").replace('(', "Tuple ").replace('[', "Array ");
    let paths = spaced.split([' ', ',', ';', '<', '>', ')', ']', '&']);
    let words = paths.filter_map(|path| path.rsplit("::").next());
    words
        .filter(|word| !word.is_empty() && !word.starts_with('\'') && *word != "mut")
        .collect::<Vec<&str>>()
        .join("_")
}

pub(super) fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut after_lower = false;
    for char in name.chars() {
        snake.extend((after_lower && char.is_uppercase()).then_some('_'));
        snake.extend(char.to_lowercase());
        after_lower = char.is_lowercase() || char.is_numeric();
    }
    snake
}

/// The names that are taken in one scope.
#[derive(Default)]
pub(super) struct Scope(BTreeSet<String>);

impl Scope {
    /// Takes a name for a field that is as near to `wanted` as can be.
    pub(super) fn local(&mut self, wanted: &str) -> String {
        // A name in capitals could be one of C's macros, so it gets a trailing underscore.
        self.take(wanted, wanted.len() > 2 && !wanted.contains(char::is_lowercase))
    }

    /// Takes a name for a type or constant. C's headers define many such names, but hardly any in
    /// mixed case, so any other name of more than two characters gets a trailing underscore.
    pub(super) fn global(&mut self, wanted: &str) -> String {
        let is_mixed = wanted.contains(char::is_lowercase) && wanted.contains(char::is_uppercase);
        self.take(wanted, wanted.len() > 2 && !is_mixed)
    }

    /// Takes the name that the user has chosen for a constant. It gets a trailing underscore if C's
    /// headers may define it too.
    pub(super) fn chosen(&mut self, wanted: &str) -> String {
        let is_errno = wanted.starts_with('E')
            && wanted.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit());
        let is_taken = C_CONSTANTS.split(' ').any(|name| match name.strip_suffix('*') {
            Some(prefix) => wanted.starts_with(prefix),
            None => wanted == name,
        });
        self.take(wanted, is_errno || is_taken)
    }

    fn take(&mut self, wanted: &str, may_clash: bool) -> String {
        let ascii = |char: char| match char {
            '_' | '0'..='9' | 'a'..='z' | 'A'..='Z' => String::from(char),
            _ => format!("u{:x}", u32::from(char)),
        };
        let mut stem: String = wanted.chars().map(ascii).collect();
        if !stem.starts_with(|first: char| first.is_ascii_alphabetic()) {
            stem.insert(0, 'x');
        }
        let is_reserved = RESERVED.split(' ').any(|word| word == stem)
            || RESERVED_PREFIXES.iter().any(|prefix| stem.starts_with(prefix));
        let mut name = if may_clash || is_reserved { format!("{stem}_") } else { stem.clone() };
        for number in 2.. {
            if self.0.insert(name.clone()) {
                break;
            }
            name = format!("{stem}_{number}");
        }
        name
    }
}

//! `include_xdr!`: reads its arguments, and leaves the rest to `xdr-compiler`.

use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitStr, Token, parenthesized};
use xdr_compiler::model::Import;
use xdr_compiler::{Disk, Environment, Files, Settings, rust};

use crate::errors::warning;

const USAGE: &str = "`include_xdr!` takes file names, `idiomatic`, `short_names`, `inline_typedefs`, `procedures`, `views`, `max_len`, `open(name)`, `bitmap(name)`, \
    `import(\"file.x\" = path)`, `define(NAME = VALUE)`, `extern(name = Type)`, `include(\"folder\")`, \
    `derive(Trait)`, `attribute(name = #[...])`, `opaque = Bytes`, `string = String`, `format = 2` and `crate = path`";

#[derive(Default)]
pub struct Include {
    files: Vec<LitStr>,
    environment: Environment,
    settings: Settings,
    options: rust::Options,
}

/// Rust tokens as the compiler's text.
fn text(tokens: impl ToTokens) -> String {
    tokens.into_token_stream().to_string().replace(" :: ", "::").replace(":: ", "::")
}

/// `(item, ...)`.
fn list<T>(input: ParseStream, item: fn(ParseStream) -> syn::Result<T>) -> syn::Result<Vec<T>> {
    let items;
    parenthesized!(items in input);
    Ok(items.parse_terminated(item, Token![,])?.into_iter().collect())
}

/// `NAME` or `NAME = VALUE`.
fn define(input: ParseStream) -> syn::Result<(String, String)> {
    let name = name(input)?;
    if input.parse::<Option<Token![=]>>()?.is_none() {
        return Ok((name, "1".to_owned()));
    }
    // Rust's literals are not C's: `010` is ten, and `1_000` is a number.
    let value = match input.parse()? {
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Bool(flag), .. }) => {
            u8::from(flag.value).to_string()
        }
        other => crate::constant::Constant(other.clone())
            .literal()
            .map_or_else(|| text(other), |number| number.to_string()),
    };
    Ok((name, value))
}

/// `name = Type`, where the name may have `.field` after it.
fn external(input: ParseStream) -> syn::Result<(String, String)> {
    let name = name(input)? + &field(input)?;
    input.parse::<Token![=]>()?;
    Ok((name, text(input.parse::<syn::Type>()?)))
}

fn name(input: ParseStream) -> syn::Result<String> {
    Ok(Ident::parse_any(input)?.unraw().to_string())
}

/// `.field`, `.0` or nothing.
fn field(input: ParseStream) -> syn::Result<String> {
    match input.parse::<Option<Token![.]>>()? {
        None => Ok(String::new()),
        Some(_) if input.peek(syn::LitInt) => Ok(format!(".{}", input.parse::<syn::LitInt>()?)),
        Some(_) => Ok(format!(".{}", name(input)?)),
    }
}

/// `"file.x" = path`.
fn import(input: ParseStream) -> syn::Result<Import> {
    let file = input.parse::<LitStr>()?.value().into();
    input.parse::<Token![=]>()?;
    Ok(Import { file, module: text(syn::Path::parse_mod_style(input)?) })
}

/// `name = #[...]`, where the name may be `*` or have `.field` after it.
fn attribute(input: ParseStream) -> syn::Result<rust::Attribute> {
    let owner =
        if input.parse::<Option<Token![*]>>()?.is_some() { "*".to_owned() } else { name(input)? };
    let target = owner + &field(input)?;
    input.parse::<Token![=]>()?;
    match &syn::Attribute::parse_outer(input)?[..] {
        [] => Err(input.error("expected an attribute, such as `#[derive(Trait)]`")),
        all => Ok(rust::Attribute { target, text: quote!(#(#all)*).to_string() }),
    }
}

/// `= usual` or `= other`, and whether it is the other.
fn choice(input: ParseStream, usual: &str, other: &str) -> syn::Result<bool> {
    input.parse::<Token![=]>()?;
    let ty: syn::Type = input.parse()?;
    match text(&ty).replace(' ', "").trim_end_matches("<u8>").rsplit("::").next() {
        Some(name) if name == usual || name == other => Ok(name == other),
        _ => Err(Error::new_spanned(ty, format!("expected `{usual}` or `{other}`"))),
    }
}

impl Parse for Include {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut include = Self::default();
        while !input.is_empty() {
            include.argument(input)?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(include)
    }
}

impl Include {
    fn argument(&mut self, input: ParseStream) -> syn::Result<()> {
        if input.peek(LitStr) {
            return input.parse().map(|file| self.files.push(file));
        }
        let name = Ident::parse_any(input).map_err(|error| Error::new(error.span(), USAGE))?;
        match name.to_string().as_str() {
            "idiomatic" => self.options.idiomatic = true,
            "short_names" => self.options.short_names = true,
            "inline_typedefs" => self.options.inline_typedefs = true,
            "max_len" => self.options.max_len = true,
            "views" => self.options.views = true,
            "procedures" => self.settings.procedures = true,
            "open" => self.settings.open.extend(list(input, self::name)?),
            "bitmap" => self.settings.bitmaps.extend(list(input, self::name)?),
            "import" => self.settings.imports.extend(list(input, import)?),
            "attribute" => self.options.attributes.extend(list(input, attribute)?),
            "define" => self.environment.defines.extend(list(input, define)?),
            "extern" => self.environment.externs.extend(list(input, external)?),
            "include" => {
                let folders = list(input, <LitStr as Parse>::parse)?;
                self.settings
                    .include_folders
                    .extend(folders.iter().map(|folder| PathBuf::from(folder.value())));
            }
            "format" => {
                input.parse::<Token![=]>()?;
                let version: syn::LitInt = input.parse()?;
                (self.settings.format_1, self.settings.format_2) = match version.base10_digits() {
                    "1" => (true, false),
                    "2" => (false, true),
                    _ => return Err(Error::new(version.span(), "the formats are 1 and 2")),
                };
            }
            "derive" => self
                .options
                .derives
                .extend(list(input, syn::Path::parse_mod_style)?.iter().map(text)),
            "opaque" => self.options.bytes = choice(input, "Vec", "Bytes")?,
            "string" => self.options.utf8 = choice(input, "XdrString", "String")?,
            "crate" => {
                input.parse::<Token![=]>()?;
                self.options.krate = Some(text(syn::Path::parse_mod_style(input)?));
            }
            _ => return Err(Error::new(name.span(), format!("unknown option `{name}`; {USAGE}"))),
        }
        Ok(())
    }

    pub fn expand(self) -> TokenStream {
        let Some(first) = self.files.first().map(LitStr::span) else {
            return Error::new(Span::call_site(), "`include_xdr!` needs the name of a `.x` file")
                .into_compile_error();
        };
        let package = Package(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into());
        let missing: TokenStream =
            self.files.iter().filter_map(|file| package.missing(file)).collect();
        if !missing.is_empty() {
            return missing;
        }
        let roots: Vec<PathBuf> = self.files.iter().map(|file| file.value().into()).collect();
        let compilation =
            xdr_compiler::compile_with(&roots, &self.environment, &self.settings, &package);
        let model = match compilation
            .result
            .and_then(|model| rust::check(&model, &self.options).map(|()| model))
        {
            Ok(model) => model,
            Err(errors) => {
                return errors
                    .iter()
                    .map(|error| Error::new(first, error).into_compile_error())
                    .collect();
            }
        };
        let text = rust::generate(&model, &rust::Options { expansion: true, ..self.options });
        let items = match text.parse::<proc_macro::TokenStream>() {
            Ok(items) => {
                TokenStream::from(located(items, Span::call_site().located_at(first).unwrap()))
            }
            Err(error) => return Error::new(first, error).into_compile_error(),
        };
        // Including a file is the one stable way to be rebuilt when it changes.
        let paths = compilation.paths.iter().map(|path| package.locate(path).display().to_string());
        let warnings = compilation.warnings.iter().map(|message| warning(first, message));
        quote!(#(const _: &[u8] = ::core::include_bytes!(#paths);)* #(#warnings)* #items)
    }
}

/// Gives all `tokens` one `span`. In rust-analyzer, parsing gives them offsets into the parsed text, which
/// then lead into the wrong file. These are the compiler's own types, since converting so many is slow.
fn located(tokens: proc_macro::TokenStream, span: proc_macro::Span) -> proc_macro::TokenStream {
    use proc_macro::{Group, TokenTree};

    let moved = tokens.into_iter().map(|token| {
        let mut token: TokenTree = match token {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), located(group.stream(), span)).into()
            }
            other => other,
        };
        token.set_span(span);
        token
    });
    moved.collect()
}

/// The files of the package in this folder. Errors name them as the user did.
struct Package(PathBuf);

impl Package {
    /// The error for a `file` that is not where its path leads from this folder.
    fn missing(&self, file: &LitStr) -> Option<TokenStream> {
        let path = file.value();
        if !Path::new(&path).is_relative() || self.0.join(&path).try_exists().unwrap_or(true) {
            return None;
        }
        let near = ["src", "tests", "examples", "proto"]
            .into_iter()
            .find(|folder| self.0.join(folder).join(&path).is_file());
        let message = format!(
            "cannot read {path}: there is no such file; paths start at the folder of `Cargo.toml`, not at this source file{}",
            near.map_or(String::new(), |folder| format!(", so write \"{folder}/{path}\""))
        );
        Some(Error::new(file.span(), message).into_compile_error())
    }
}

impl Files for Package {
    fn locate(&self, path: &Path) -> PathBuf {
        self.0.join(path)
    }

    fn read(&self, path: &Path, limit: u64) -> std::io::Result<Vec<u8>> {
        Disk.read(&self.locate(path), limit)
    }
}

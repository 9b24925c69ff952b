//! Names and aliases that must not change what a derive makes of a type.

use xdr_core::{Error, XdrDecode, XdrView};
use xdr_tests::words;

mod generated {
    xdr_core::include_xdr!("specs/spellings.x", idiomatic, procedures, views);
}

#[test]
fn every_name_of_a_member_parses_and_the_first_is_written() {
    let parsed = ["OTHER", "SAME", "VIEW"].map(|name| name.parse::<generated::Why>().unwrap());
    assert_eq!(parsed.map(|why| why.to_string()), ["OTHER", "OTHER", "VIEW"]);
}

#[test]
fn a_case_or_procedure_may_be_called_view() -> Result<(), Error> {
    use generated::{FirstCall, FirstCallViewArm, Reason, ReasonViewArm};

    assert!(matches!(Reason::view(&words([2, 7]))?.arm()?, ReasonViewArm::View(7)));
    assert!(matches!(FirstCall::view(&words([1, 7]))?.arm()?, FirstCallViewArm::View(7)));
    generated::Again::check_xdr(&words([1, 1, 0]))
}

mod private {
    use xdr_core::{XdrDecode, XdrView};

    #[derive(XdrDecode, XdrView)]
    struct Inner(#[allow(dead_code)] u32);

    #[derive(XdrDecode, XdrView)]
    pub struct Outer(#[allow(dead_code)] Inner);
}

#[test]
fn a_public_newtype_may_have_a_private_field() -> Result<(), Error> {
    assert_eq!(private::Outer::view(&words([7]))?, 7_u32);
    Ok(())
}

#[test]
#[allow(dead_code)]
fn an_alias_may_hide_that_a_newtype_holds_itself() -> Result<(), Error> {
    type Link<T> = Option<Box<T>>;

    #[derive(XdrDecode, XdrView)]
    struct Direct(Link<Self>);

    #[derive(XdrDecode, XdrView)]
    struct Ping<'a>((&'a str, Link<Pong<'a>>));

    #[derive(XdrDecode, XdrView)]
    struct Pong<'a>(Link<Ping<'a>>);

    #[derive(XdrDecode, XdrView)]
    struct Finite(Link<private::Outer>);

    let bytes = words([1, 1, 0]);
    let links = std::iter::successors(Some(Direct::view(&bytes)?), |link| link.field0().unwrap());
    assert_eq!(links.map(|link| link.as_xdr().unwrap().len()).collect::<Vec<_>>(), [12, 8, 4]);
    assert_eq!(Pong::view(&words([1, 1, 0x6100_0000, 0]))?.field0()?.unwrap().field0()?.0, "a");
    assert_eq!(Finite::view(&words([1, 7]))?, Some(7_u32));
    Ok(())
}

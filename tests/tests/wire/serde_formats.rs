//! `XdrString` in the formats of serde that the manual names.

use serde::{Deserialize, Serialize};
use xdr_core::XdrString;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Row {
    name: XdrString,
    size: u32,
}

fn row(name: &[u8]) -> Row {
    Row { name: name.into(), size: 1 }
}

fn rows() -> Vec<Row> {
    let names: [&[u8]; 11] = [
        b"notes",
        b"",
        b"1000",
        b"007",
        b"-1",
        b"1.50",
        b"true",
        b"NaN",
        b"/w==",
        b"a,\"b\"\n",
        b"\xff\0",
    ];
    names.map(row).into()
}

#[test]
fn json_has_text_or_numbers() {
    let text = serde_json::to_string(&[row(b"1000"), row(b"\xff\0")]).unwrap();
    assert_eq!(text, r#"[{"name":"1000","size":1},{"name":[255,0],"size":1}]"#);
    assert_eq!(
        serde_json::from_str::<Vec<Row>>(&serde_json::to_string(&rows()).unwrap()).unwrap(),
        rows()
    );
}

#[test]
fn postcard_has_bytes() {
    assert_eq!(postcard::to_allocvec(&row(b"hi")).unwrap(), b"\x02hi\x01");
    assert_eq!(
        postcard::from_bytes::<Vec<Row>>(&postcard::to_allocvec(&rows()).unwrap()).unwrap(),
        rows()
    );
}

#[test]
fn csv_keeps_what_looks_like_a_number() {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows().iter().for_each(|row| writer.serialize(row).unwrap());
    let bytes = writer.into_inner().unwrap();
    assert!(bytes.starts_with(b"name,size\nnotes,1\n,1\n1000,1\n007,1\n"));

    // csv reads what is not UTF-8 only from a `ByteRecord`.
    let mut reader = csv::Reader::from_reader(&bytes[..]);
    let all = reader.byte_records().map(|record| record.unwrap().deserialize::<Row>(None).unwrap());
    assert_eq!(Vec::from_iter(all), rows());
    let mut reader = csv::Reader::from_reader(&bytes[..]);
    assert_eq!(
        Vec::from_iter(reader.deserialize::<Row>().take(10).map(Result::unwrap)),
        rows()[..10]
    );
}

#[test]
fn ron_tells_bytes_from_their_base64() {
    assert_eq!(ron::to_string(&row(b"\xff")).unwrap(), "(name:[255],size:1)");
    assert_eq!(ron::from_str::<Vec<Row>>(&ron::to_string(&rows()).unwrap()).unwrap(), rows());
}

#[test]
fn yaml_has_text_or_numbers() {
    assert_eq!(serde_yaml::to_string(&row(b"\xff\0")).unwrap(), "name:\n- 255\n- 0\nsize: 1\n");
    let text = serde_yaml::to_string(&rows()).unwrap();
    assert_eq!(serde_yaml::from_str::<Vec<Row>>(&text).unwrap(), rows());
}

#[test]
fn erased_serde_changes_nothing_in_json_yaml_and_ron() {
    let rows = rows();
    let erased: &dyn erased_serde::Serialize = &rows;
    assert_eq!(serde_json::to_string(erased).unwrap(), serde_json::to_string(&rows).unwrap());
    assert_eq!(serde_yaml::to_string(erased).unwrap(), serde_yaml::to_string(&rows).unwrap());
    let text = ron::to_string(erased).unwrap();
    assert_eq!(text, ron::to_string(&rows).unwrap());

    let mut reader = ron::Deserializer::from_str(&text).unwrap();
    let mut reader = <dyn erased_serde::Deserializer>::erase(&mut reader);
    assert_eq!(erased_serde::deserialize::<Vec<Row>>(&mut reader).unwrap(), rows);
}

#[test]
fn stored_strings_that_are_not_utf_8_still_read() {
    let expected = row(b"\xff\0");
    assert_eq!(serde_json::from_str::<Row>(r#"{"name":[255,0],"size":1}"#).unwrap(), expected);
    assert_eq!(ron::from_str::<Row>("(name:[255,0],size:1)").unwrap(), expected);

    let reader = || csv::Reader::from_reader(&b"name,size\n\xff\0,1\n"[..]);
    let record = reader().byte_records().next().unwrap().unwrap();
    assert_eq!(record.deserialize::<Row>(None).unwrap(), expected);
    assert!(reader().deserialize::<Row>().next().unwrap().is_err());
}

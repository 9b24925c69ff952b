//! The types that race wincode. Both libraries derive their code for the same ones.

use wincode::{SchemaRead, SchemaWrite};
use xdr_core::{XdrDecode, XdrEncode};

#[derive(XdrEncode, XdrDecode, SchemaWrite, SchemaRead)]
pub struct Log<'a> {
    pub address: u32,
    pub host: &'a str,
    pub user: &'a str,
    pub time: u64,
    pub request: &'a str,
    pub agent: &'a str,
    pub status: u32,
}

/// With `repr(C)`, wincode copies an array of these as it lies in memory.
#[derive(XdrEncode, XdrDecode, SchemaWrite, SchemaRead)]
#[repr(C)]
pub struct Point {
    pub x: f32,
    pub y: f32,
    pub z: f32,
}

#[derive(XdrEncode, XdrDecode, SchemaWrite, SchemaRead)]
#[repr(C)]
pub struct Triangle {
    pub a: Point,
    pub b: Point,
    pub c: Point,
    pub normal: Point,
}

#[derive(XdrEncode, XdrDecode, SchemaWrite, SchemaRead)]
pub enum Team {
    Red,
    Green,
    Blue,
}

#[derive(XdrEncode, XdrDecode, SchemaWrite, SchemaRead)]
pub enum Action {
    Wait,
    Move(Point),
    Strike { target: u32, damage: u16 },
    Use(u64),
}

#[derive(XdrEncode, XdrDecode, SchemaWrite, SchemaRead)]
pub struct Item {
    pub kind: u16,
    pub count: u8,
    pub wear: Option<f32>,
}

#[derive(XdrEncode, XdrDecode, SchemaWrite, SchemaRead)]
pub struct Player {
    pub id: u32,
    pub team: Team,
    pub is_alive: bool,
    pub place: Point,
    pub speed: Option<Point>,
    pub action: Action,
    pub items: Vec<Item>,
}

#[derive(XdrEncode, XdrDecode, SchemaWrite, SchemaRead)]
pub struct Update {
    pub tick: u64,
    pub players: Vec<Player>,
    pub removed: Vec<u32>,
}

//! Part of sFlow version 5. Each sample, and each record in a sample, is a tag and then opaque data,
//! so that a collector can keep or pass over those that it does not know.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::num::NonZeroU32;

use xdr_core::{XdrDecode, XdrEncode, XdrEnum};

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Datagram<'a> {
    #[xdr(validate = is_version_5)]
    pub version: u32,
    pub agent: Address,
    pub sub_agent: u32,
    pub sequence: u32,
    pub uptime_ms: u32,
    pub samples: Vec<Sample<'a>>,
}

fn is_version_5(version: &u32) -> Result<(), String> {
    if *version == 5 { Ok(()) } else { Err(format!("this is sFlow version {version}, not 5")) }
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub enum Address {
    Unknown,
    V4(Ipv4Addr),
    V6(Ipv6Addr),
}

#[derive(Debug, XdrEncode, XdrDecode, XdrEnum)]
#[xdr(switch = u32)]
pub enum Sample<'a> {
    #[xdr(discriminant = 1)]
    Flow(#[xdr(opaque)] FlowSample<'a>),
    #[xdr(discriminant = 2)]
    Counters(#[xdr(opaque)] CounterSample<'a>),
    #[xdr(default)]
    Unknown(u32, &'a [u8]),
}

/// Where a sample comes from: a kind in the top byte of one word, and an index in the rest.
#[derive(Clone, Copy, Debug, XdrEncode, XdrDecode)]
#[xdr(try_from = u32, into = u32, validate = Source::fits)]
pub struct Source {
    pub kind: u8,
    pub index: u32,
}

impl Source {
    fn fits(&self) -> Result<(), &'static str> {
        if self.index < 1 << 24 { Ok(()) } else { Err("an index has only 24 bits") }
    }
}

impl From<u32> for Source {
    fn from(word: u32) -> Self {
        Self { kind: (word >> 24) as u8, index: word & 0xff_ffff }
    }
}

impl From<Source> for u32 {
    fn from(source: Source) -> Self {
        Self::from(source.kind) << 24 | source.index
    }
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct FlowSample<'a> {
    pub sequence: u32,
    pub source: Source,
    pub sampling_rate: NonZeroU32,
    pub pool: u32,
    pub drops: u32,
    pub input: u32,
    pub output: u32,
    pub records: Vec<FlowRecord<'a>>,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrEnum)]
#[xdr(switch = u32)]
pub enum FlowRecord<'a> {
    #[xdr(discriminant = 1)]
    Packet(#[xdr(opaque, extensible)] Packet<'a>),
    #[xdr(discriminant = 1001)]
    Switch(#[xdr(opaque, extensible)] Switch),
    #[xdr(default)]
    Unknown(u32, &'a [u8]),
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Packet<'a> {
    pub protocol: u32,
    pub frame_length: u32,
    pub stripped: u32,
    pub header: &'a [u8],
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Switch {
    pub source_vlan: u32,
    pub source_priority: u32,
    pub destination_vlan: u32,
    pub destination_priority: u32,
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct CounterSample<'a> {
    pub sequence: u32,
    pub source: Source,
    pub records: Vec<CounterRecord<'a>>,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrEnum)]
#[xdr(switch = u32)]
pub enum CounterRecord<'a> {
    #[xdr(discriminant = 1)]
    Interface(#[xdr(opaque, extensible)] Interface),
    #[xdr(discriminant = 2000)]
    Host(#[xdr(opaque, extensible)] Host<'a>),
    #[xdr(discriminant = 2003)]
    Processor(#[xdr(opaque, extensible)] Processor),
    #[xdr(default)]
    Unknown(u32, &'a [u8]),
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Interface {
    pub index: u32,
    pub kind: u32,
    pub bits_per_second: u64,
    pub direction: u32,
    pub status: u32,
    pub received: Traffic,
    pub unknown_protocols: u32,
    pub sent: Traffic,
    pub promiscuous: u32,
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Traffic {
    pub octets: u64,
    pub unicast: u32,
    pub multicast: u32,
    pub broadcast: u32,
    pub discards: u32,
    pub errors: u32,
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Host<'a> {
    #[xdr(max = 64)]
    pub name: &'a str,
    pub uuid: [u8; 16],
    pub machine: u32,
    pub system: u32,
    #[xdr(max = 32)]
    pub release: &'a str,
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Processor {
    pub load: [f32; 3],
    pub running: u32,
    pub processes: u32,
    pub count: u32,
    pub megahertz: u32,
    pub uptime_s: u32,
    /// User, nice, system, idle, waiting for I/O, in interrupts and in soft interrupts.
    pub time_ms: [u32; 7],
    pub interrupts: u32,
    pub context_switches: u32,
    /// Stolen, guest and niced guest time, which only newer agents send.
    #[xdr(trailing)]
    pub virtual_time_ms: Option<[u32; 3]>,
}

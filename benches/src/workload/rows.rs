//! Workloads whose lengths and arms vary at random, so that a processor cannot learn their branches.

use fastrand::Rng;

use super::Wire;

/// Lays out a count, and that many elements.
fn counted(wire: Wire, count: u32, mut element: impl FnMut(Wire) -> Wire) -> Wire {
    (0..count).fold(wire.words([count]), |wire, _| element(wire))
}

fn text(wire: Wire, rng: &mut Rng) -> Wire {
    let len: usize = rng.usize(1..=44);
    wire.opaque((0..len).map(|_| rng.alphanumeric()).collect::<String>())
}

fn floats(wire: Wire, rng: &mut Rng, count: u32) -> Wire {
    wire.words((0..count).map(|_| rng.f32().to_bits()))
}

fn optional_floats(wire: Wire, rng: &mut Rng, count: u32) -> Wire {
    if rng.bool() { floats(wire.words([1]), rng, count) } else { wire.words([0]) }
}

pub fn logs(rng: &mut Rng) -> Wire {
    counted(Wire::default(), 10_000, |wire| {
        let wire: Wire = text(text(wire.words([rng.u32(..)]), rng), rng).words([0, rng.u32(..)]);
        text(text(wire, rng), rng).words([rng.u32(200..600)])
    })
}

/// So many elements, each of `width` floats.
pub fn geometry(rng: &mut Rng, count: u32, width: u32) -> Wire {
    counted(Wire::default(), count, |wire| floats(wire, rng, width))
}

fn player(wire: Wire, rng: &mut Rng) -> Wire {
    let wire: Wire = floats(wire.words([rng.u32(..), rng.u32(..3), rng.u32(..2)]), rng, 3);
    let wire: Wire = optional_floats(wire, rng, 3);
    let wire: Wire = match rng.u32(..4) {
        0 => wire.words([0]),
        1 => floats(wire.words([1]), rng, 3),
        2 => wire.words([2, rng.u32(..), rng.u32(..1000)]),
        _ => wire.words([3, rng.u32(..), rng.u32(..)]),
    };
    counted(wire, rng.u32(..5), |wire| {
        optional_floats(wire.words([rng.u32(..500), rng.u32(..64)]), rng, 1)
    })
}

pub fn updates(rng: &mut Rng) -> Wire {
    counted(Wire::default(), 1000, |wire| {
        let wire: Wire = wire.words([0, rng.u32(..)]);
        let wire: Wire = counted(wire, rng.u32(1..40), |wire| player(wire, rng));
        counted(wire, rng.u32(..6), |wire| wire.words([rng.u32(..)]))
    })
}

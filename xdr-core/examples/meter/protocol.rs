//! The types of `meter.x`. None of them needs the heap.

xdr_core::include_xdr!(
    "examples/meter/meter.x",
    procedures,
    max_len,
    extern(sensor_id = uuid::Uuid),
    extern(query.unit = arrayvec::ArrayString<8>),
    extern(reading.samples = arrayvec::ArrayVec<i32, 4>),
);

//! An allocator that counts, for each thread on its own.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

/// Make it the `#[global_allocator]` of a test that calls [`measure`].
pub struct Counting;

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    /// Allocations and reallocations.
    pub calls: usize,
    /// The most bytes that were live at once.
    pub peak: isize,
    /// The bytes that are still live.
    pub live: isize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { calls: 0, peak: 0, live: 0 }) };
}

fn record(calls: usize, change: isize) {
    let Usage { calls: before, peak, live } = USAGE.get();
    USAGE.set(Usage { calls: before + calls, peak: peak.max(live + change), live: live + change });
}

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(1, layout.size() as isize);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        record(0, -(layout.size() as isize));
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(memory, layout) }
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(1, size as isize - layout.size() as isize);
        // SAFETY: the caller's promise.
        unsafe { System.realloc(memory, layout, size) }
    }
}

/// Runs `work`, and says what it allocated.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.take();
    drop(std::hint::black_box(Box::new(0_u8)));
    assert_eq!(USAGE.take().calls, 1, "`Counting` is not the global allocator");
    let value = work();
    (value, USAGE.get())
}

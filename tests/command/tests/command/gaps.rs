//! `--rpc --records` on streams with empty fragments, gaps and false lengths.

use std::collections::HashSet;
use std::ops::Range;

use xdr_tests::words;

use crate::support::{Run, scratch, xdr};

const SPEC: &str = "typedef opaque data<>;
    program P { version V { int ADD(int, int) = 1; void PUT(data) = 2; } = 1; } = 77;";
const LAST: u32 = 1 << 31;
/// A length of fragments that leaves every message of these tests in one.
const WHOLE: usize = 1 << 20;

fn dump(flags: &[&str], input: &[u8]) -> Run {
    let spec = scratch(&format!("gaps-{:?}.x", std::thread::current().id()), SPEC);
    xdr(&[&["dump", &spec, "--rpc", "--records", "--json"], flags].concat(), input)
}

/// Dumps each stream as a line of one input, and returns the messages shown for each.
fn dump_each(streams: &[Vec<u8>]) -> Vec<HashSet<String>> {
    let line = |bytes: &[u8]| -> String {
        let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
        digits.map(|digit| char::from_digit(digit.into(), 16).unwrap()).chain(['\n']).collect()
    };
    let divider = record(&call(0x7777_7777, 77, 1, &[0, 0]), WHOLE);
    let text: String = streams.iter().flat_map(|stream| [line(stream), line(&divider)]).collect();
    let out = dump(&["--lines", "--hex"], text.as_bytes()).out;
    let parts = out
        .split(&dump(&[], &divider).out)
        .map(|output| output.lines().map(String::from).collect())
        .collect::<Vec<_>>();
    assert_eq!(parts.len(), streams.len() + 1);
    parts
}

fn call(xid: u32, program: u32, procedure: u32, body: &[u32]) -> Vec<u8> {
    words([&[xid, 0, 2, program, 1, procedure, 0, 0, 0, 0], body].concat())
}

fn add(xid: u32) -> Vec<u8> {
    call(xid, 77, 1, &[xid, 22])
}

fn put(xid: u32, data: &[u8]) -> Vec<u8> {
    [&call(xid, 77, 2, &[data.len() as u32]), data].concat()
}

fn reply(xid: u32) -> Vec<u8> {
    words([xid, 1, 0, 0, 0, 0, 42])
}

fn fragment(data: &[u8], flag: u32) -> Vec<u8> {
    [&words([flag | data.len() as u32]), data].concat()
}

/// The `message` in fragments of `len` bytes.
fn record(message: &[u8], len: usize) -> Vec<u8> {
    let last = message.len().div_ceil(len) - 1;
    let flag = |index| if index == last { LAST } else { 0 };
    message.chunks(len).enumerate().flat_map(|(index, data)| fragment(data, flag(index))).collect()
}

/// The `message` in two fragments, with `count` empty ones between them.
fn with_empty_fragments(message: &[u8], cut: usize, count: usize) -> Vec<u8> {
    [fragment(&message[..cut], 0), vec![0; 4 * count], fragment(&message[cut..], LAST)].concat()
}

/// A known call, a reply without its call, and a call of another program.
fn kinds() -> [Vec<u8>; 3] {
    [add(1), reply(900), call(1, 78, 1, &[5, 1, 0, 0, 0, 0])]
}

#[test]
fn a_few_empty_fragments_anywhere_change_nothing() {
    for message in kinds() {
        let mut stream = Vec::new();
        let mut count = 0;
        for cut in 0..=message.len() {
            for empty in 0..=if cut == 0 { 4 } else { 6 } {
                stream.extend(with_empty_fragments(&message, cut, empty));
                count += 1;
            }
        }
        let dumped = dump(&[], &stream);
        assert_eq!((dumped.code, &*dumped.err), (0, ""));
        assert_eq!(dumped.out, dump(&[], &record(&message, WHOLE)).out.repeat(count));
    }
}

#[test]
fn zeros_between_records_cost_no_message() {
    for message in kinds() {
        for len in [WHOLE, 40] {
            let two = record(&message, len).repeat(2);
            let runs = (1..70).chain([4000, 4004, 100_001]);
            let stream: Vec<u8> =
                runs.flat_map(|run| [vec![0; run], two.clone()].concat()).collect();
            assert_eq!(dump(&[], &stream).out, dump(&[], &two).out.repeat(72), "{len}");
        }
    }
}

#[test]
fn many_empty_fragments_within_a_longer_message_are_reported_and_it_is_shown() {
    let message = put(1, &[7; 400]);
    let dumped = dump(&[], &with_empty_fragments(&message, 100, 50));
    assert_eq!(dumped.out, dump(&[], &record(&message, WHOLE)).out);
    assert!(dumped.err.contains("200 bytes are read as empty fragments (at byte 104)"));
}

#[test]
fn records_within_the_data_of_a_message_stay_data() {
    let message = put(1, &[record(&add(2), WHOLE), record(&add(3), WHOLE)].concat());
    for len in [WHOLE, 44, 100] {
        let dumped = dump(&[], &record(&message, len));
        assert_eq!((dumped.code, dumped.out.lines().count()), (0, 1), "{}", dumped.err);
    }
}

/// Lays gaps of several lengths at every offset, and checks that each untouched message is shown.
/// The records `before` them are left intact.
fn check_every_gap(before: &[u8], messages: &[Vec<u8>], fragment_len: usize) {
    let mut stream = Vec::new();
    let mut spans: Vec<Range<usize>> = Vec::new();
    for message in messages {
        let start = stream.len();
        stream.extend(record(message, fragment_len));
        spans.push(start..stream.len());
    }
    let intact = dump(&[], &[before, &stream].concat());
    let lines: Vec<_> = intact.out.lines().skip(dump(&[], before).out.lines().count()).collect();
    assert_eq!((intact.code, lines.len()), (0, messages.len()));
    let gaps: Vec<Range<usize>> = [1, 3, 7, 61, 300]
        .into_iter()
        .flat_map(|len| (0..stream.len()).map(move |start| start..start + len))
        .map(|gap| gap.start..gap.end.min(stream.len()))
        .collect();
    let damage = |gap: &Range<usize>| {
        let mut damaged = stream.clone();
        damaged[gap.clone()].fill(0);
        [before, &damaged].concat()
    };
    let shown = dump_each(&gaps.iter().map(damage).collect::<Vec<_>>());
    let mut lost = Vec::new();
    for (gap, shown) in gaps.iter().zip(shown) {
        for (span, line) in spans.iter().zip(&lines) {
            if (span.end <= gap.start || gap.end <= span.start) && !shown.contains(*line) {
                lost.push((gap, span));
            }
        }
    }
    assert!(
        lost.is_empty(),
        "fragments of {fragment_len}: {} lost, {:?}",
        lost.len(),
        &lost[..lost.len().min(20)]
    );
}

#[test]
fn a_gap_at_any_offset_costs_only_the_calls_that_it_touches() {
    // This data reads as lengths of all kinds, and is so long that a mark needs two bytes.
    let lengths = words([8, 0x100, LAST | 0x90, 0, 0x7676_7676, 60, LAST | 4, 0x10_0000]).repeat(8);
    let mut messages: Vec<_> = (1..=5).map(add).collect();
    messages[1] = put(2, &lengths);
    for fragment_len in [WHOLE, 260, 44, 13] {
        check_every_gap(&[], &messages, fragment_len);
    }
}

#[test]
fn a_gap_at_any_offset_costs_only_the_replies_that_it_touches() {
    let calls: Vec<u8> = (101..=106).flat_map(|xid| record(&add(xid), WHOLE)).collect();
    let replies: Vec<_> = (101..=106).map(reply).collect();
    for fragment_len in [WHOLE, 24, 8] {
        check_every_gap(&calls, &replies, fragment_len);
    }
}

#[test]
fn messages_that_nothing_announces_are_found_after_a_gap() {
    for message in kinds() {
        for len in [WHOLE, 40] {
            let rest = record(&message, len).repeat(20);
            let stream = [&fragment(&add(5), 0)[..30], &[0; 301], &[0, 0, 1, 0, 9], &rest].concat();
            let dumped = dump(&[], &stream);
            assert_eq!(dumped.out, dump(&[], &rest).out);
            assert!(
                dumped.err.contains("336 bytes are skipped up to the next message (at byte 0)")
            );
        }
    }
}

#[test]
fn a_false_length_is_named_and_the_next_message_is_shown() {
    let next = record(&add(2), WHOLE);
    for (mark, cause) in [
        (48, "reaches into another message"),
        (LAST | 60, "reaches into another message"),
        (LAST | 100, "reaches into another message"),
        (LAST | 5000, "reaches into another message"),
        (u32::MAX, "--max-record"),
    ] {
        let dumped = dump(&[], &[words([mark]), add(1), next.clone()].concat());
        assert_eq!((dumped.code, dumped.out), (1, dump(&[], &next).out));
        assert!(dumped.err.contains(cause), "{}", dumped.err);
        assert!(dumped.err.contains("52 bytes are skipped up to the next message (at byte 0)"));
    }
}

#[test]
fn a_stream_that_is_cut_short_shows_the_start_of_its_last_message() {
    let stream = [record(&add(1), WHOLE), record(&add(2), 44)].concat();
    for zeros in [0, 4, 100] {
        let dumped = dump(&[], &[&vec![0; zeros], &stream[..stream.len() - 2]].concat());
        assert!(dumped.code == 1 && dumped.out.ends_with("\"arguments\":[2]}\n"), "{}", dumped.out);
        assert!(dumped.err.contains(&format!("(at byte {})", zeros + 100)), "{}", dumped.err);
    }
}

/// Each fragment starts a call, so to try each to the end would take 450 million steps.
#[test]
fn records_that_overlap_are_not_all_read_to_their_end() {
    let stream = [fragment(&add(1), 0).repeat(30_000), record(&add(2), WHOLE).repeat(2)].concat();
    let dumped = dump(&[], &stream);
    assert!(dumped.code == 1 && dumped.out.ends_with("\"arguments\":[2,22]}\n"));
}

/// The last word of the reply and the first bytes of the call read as two marks and the call's header.
#[test]
fn the_end_of_a_message_does_not_join_the_next() {
    let messages = [words([900, 1, 0, 0, 0, 0, 7, 1]), add(0x4775_73aa)];
    let dumped = dump(&[], &messages.map(|message| record(&message, 24)).concat());
    assert_eq!((dumped.code, dumped.out.lines().count()), (0, 2), "{}", dumped.err);
}

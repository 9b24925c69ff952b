//! `xdr diff` on seeded random specifications, each with one random edit or with several.
//!
//! The specifications and their values are made here, without the compiler. Each edit must get its verdict.
//! After a compatible one, values of the old version must pass through the new one unchanged.

use xdr_tests::{Random, words};

use crate::diff::{findings, versions};
use crate::support::xdr;

const SEEDS: u64 = 300;

/// Definition number `n` is called `tn`. It holds in place only those before it, so that each is finite.
#[derive(Clone)]
enum Definition {
    Enum(Vec<(String, u32)>),
    Struct(Vec<Field>),
    /// It switches on an enum, or else on `int`. The last arm may be the default.
    Union {
        switch: Option<usize>,
        arms: Vec<(Option<u32>, Field)>,
    },
}

#[derive(Clone)]
struct Field {
    name: String,
    shape: Shape,
}

#[derive(Clone, Copy)]
enum Shape {
    Number(&'static str),
    Text(u32),
    One(usize),
    Optional(usize),
    Vector(usize, u32),
}

#[derive(Clone)]
struct Spec {
    all: Vec<Definition>,
    names: Vec<String>,
}

impl Field {
    fn invent(random: &mut Random, name: String, index: usize, count: usize) -> Self {
        let bound = 2 + random.below(3) as u32;
        let shape = match random.below(6) {
            0 => Shape::Number("int"),
            1 => Shape::Number("hyper"),
            2 => Shape::Text(bound),
            3 => Shape::One(random.below(index)),
            4 => Shape::Optional(random.below(count)),
            _ => Shape::Vector(random.below(count), bound),
        };
        Self { name, shape }
    }

    fn text(&self, names: &[String]) -> String {
        let name = &self.name;
        match self.shape {
            Shape::Number(ty) => format!("{ty} {name};"),
            Shape::Text(max) => format!("string {name}<{max}>;"),
            Shape::One(id) => format!("{} {name};", names[id]),
            Shape::Optional(id) => format!("{} *{name};", names[id]),
            Shape::Vector(id, max) => format!("{} {name}<{max}>;", names[id]),
        }
    }
}

impl Spec {
    fn invent(random: &mut Random) -> Self {
        let count = 4 + random.below(4);
        let mut all =
            vec![Definition::Enum((0..4).map(|number| (format!("M{number}"), number)).collect())];
        for index in 1..count {
            let len = 2 + random.below(2);
            let fields = Vec::from_iter(
                (0..len).map(|at| Field::invent(random, format!("f{at}"), index, count)),
            );
            let has_default = random.below(2) == 0;
            let case = |at: usize| (!has_default || at + 1 < len).then_some(at as u32);
            all.push(match random.below(3) {
                0 => Definition::Union {
                    switch: [Some(0), None][random.below(2)],
                    arms: (0..).map(case).zip(fields).collect(),
                },
                _ => Definition::Struct(fields),
            });
        }
        // Through this one, every other is compared even if it gets a new name.
        all.push(Definition::Struct(
            (0..count)
                .map(|id| Field { name: format!("f{id}"), shape: Shape::Optional(id) })
                .collect(),
        ));
        Self { all, names: (0..=count).map(|id| format!("t{id}")).collect() }
    }

    fn text(&self) -> String {
        let definition = |(definition, name): (&Definition, &String)| match definition {
            Definition::Enum(members) => {
                let members = Vec::from_iter(
                    members.iter().map(|(name, number)| format!("{name} = {number}")),
                );
                format!("enum {name} {{ {} }};\n", members.join(", "))
            }
            Definition::Struct(fields) => {
                format!(
                    "struct {name} {{ {} }};\n",
                    fields.iter().map(|field| field.text(&self.names)).collect::<String>()
                )
            }
            Definition::Union { switch, arms } => {
                let arm = |(case, field): &(Option<u32>, Field)| {
                    let label =
                        case.map_or("default".to_owned(), |number| format!("case {number}"));
                    format!("{label}: {}", field.text(&self.names))
                };
                let switch = switch.map_or("int", |id| &self.names[id]);
                format!(
                    "union {name} switch ({switch} which) {{ {} }};\n",
                    arms.iter().map(arm).collect::<String>()
                )
            }
        };
        self.all.iter().zip(&self.names).map(definition).collect()
    }

    /// A random value. Once `depth` is used up, all that may be empty is.
    fn value(&self, shape: Shape, depth: usize, random: &mut Random) -> Vec<u8> {
        let mut counted = |id: usize, max: u32| {
            let count = if depth == 0 { 0 } else { random.below(max as usize + 1) };
            let items = (0..count).flat_map(|_| self.value(Shape::One(id), depth - 1, random));
            words([count as u32]).into_iter().chain(items).collect()
        };
        match shape {
            Shape::Optional(id) => counted(id, 1),
            Shape::Vector(id, max) => counted(id, max),
            Shape::Number("int") => words([random.bits() as u32]),
            Shape::Number(_) => random.bits().to_be_bytes().to_vec(),
            Shape::Text(max) => words([max, 0x6162_6364 & !(u32::MAX >> 1 >> (8 * max - 1))]),
            Shape::One(id) => match &self.all[id] {
                Definition::Enum(members) => words([members[random.below(members.len())].1]),
                Definition::Struct(fields) => {
                    fields.iter().flat_map(|field| self.value(field.shape, depth, random)).collect()
                }
                Definition::Union { arms, .. } => {
                    let (case, field) = &arms[random.below(arms.len())];
                    [words([case.unwrap_or(3)]), self.value(field.shape, depth, random)].concat()
                }
            },
        }
    }

    /// Makes edit number `kind` in the definition `id`, and returns the worst verdict that it must get. Returns
    /// `None` if that definition does not allow it.
    fn edit(&mut self, kind: u64, id: usize, random: &mut Random) -> Option<&'static str> {
        let helper = self.all.len();
        match (kind, &mut self.all[id]) {
            (0, _) => self.names[id] = format!("other{id}"),
            (1, Definition::Enum(members)) => members[random.below(4)].0 = "OTHER".to_owned(),
            (2, Definition::Struct(fields)) => fields[1].name = "other".to_owned(),
            (3, Definition::Struct(fields)) => {
                let gathered = fields
                    .splice(..2, [Field { name: "both".to_owned(), shape: Shape::One(helper) }])
                    .collect();
                self.all.push(Definition::Struct(gathered));
                self.names.push(format!("gathered{id}"));
            }
            (4, Definition::Enum(members)) => members.push(("MORE".to_owned(), 9)),
            (5, Definition::Union { arms, .. }) if arms.last()?.0.is_some() => {
                arms.push((
                    Some(3),
                    Field { name: "more".to_owned(), shape: Shape::Number("int") },
                ));
            }
            (6 | 7, Definition::Struct(fields)) => {
                let (Shape::Text(max) | Shape::Vector(_, max)) = &mut fields[random.below(2)].shape
                else {
                    return None;
                };
                *max = if kind == 6 { *max + 1 } else { *max - 1 };
            }
            (8, Definition::Enum(members)) => drop(members.pop()),
            (9, Definition::Union { arms, .. }) => drop(arms.pop()),
            (10, Definition::Struct(fields)) => fields.insert(
                random.below(3),
                Field { name: "more".to_owned(), shape: Shape::Number("int") },
            ),
            (11, Definition::Struct(fields)) => drop(fields.remove(random.below(2))),
            (12, Definition::Struct(fields)) => fields.swap(0, 1),
            (13, Definition::Struct(fields)) if matches!(fields[0].shape, Shape::Number(_)) => {
                fields[0].shape = Shape::Number("unsigned")
            }
            (14, Definition::Enum(members)) => members[3].1 = 9,
            // Each of these fields goes from one and the same type to another.
            (15, Definition::Struct(fields)) if id > 1 => {
                let held = fields.iter_mut().filter_map(|field| match &mut field.shape {
                    Shape::One(ty @ 0) | Shape::Optional(ty @ 0) | Shape::Vector(ty @ 0, _) => {
                        Some(ty)
                    }
                    _ => None,
                });
                (held.map(|ty| *ty = 1).count() > 0).then_some(())?;
            }
            _ => return None,
        }
        Some(match kind {
            0..=2 => "renamed",
            3 => "none",
            4..=6 => "wider",
            7..=9 => "narrower",
            _ => "changed",
        })
    }
}

#[test]
fn each_edit_gets_its_verdict_and_the_verdict_holds() {
    for seed in 0..SEEDS {
        let random = &mut Random::new(seed);
        let (old, new, expected) = loop {
            let old = Spec::invent(random);
            let mut new = old.clone();
            let id = random.below(old.all.len() - 1);
            if let Some(expected) = new.edit(seed % 15, id, random) {
                break (old, new, expected);
            }
        };
        let about = format!("seed {seed}:\n{}\n{}", old.text(), new.text());
        let all = findings(&old.text(), &new.text(), &[]);
        let verdict = all.first().map_or("none", |worst| worst["verdict"].as_str().unwrap());
        assert_eq!(verdict, expected, "{about}{all:?}");
        match verdict {
            "changed" => {}
            // `findings` has tried the example on both versions.
            "narrower" => {
                assert!(all.len() == 1 && all[0].get("example").is_some(), "{about}{all:?}")
            }
            _ => values_pass(&old, &new, random),
        }
        assert!(findings(&new.text(), &new.text(), &[]).is_empty(), "{about}");
    }
}

/// Values of the old version must pass through the new one unchanged.
fn values_pass(old: &Spec, new: &Spec, random: &mut Random) {
    let root = old.all.len() - 1;
    let values: Vec<u8> = (0..20).flat_map(|_| old.value(Shape::One(root), 3, random)).collect();
    let digits: String = values.iter().map(|byte| format!("{byte:02x}")).collect();
    let [_, spec] = versions(&old.text(), &new.text());
    let json = xdr(&["dump", &spec, "-t", &old.names[root], "--json", "--repeat"], &values);
    let again = xdr(&["encode", &spec, "-t", &old.names[root], "--hex"], json.out.as_bytes());
    let about = format!("{}\n{}{}{}", old.text(), new.text(), json.err, again.err);
    assert!(again.out.replace('\n', "") == digits, "{about}");
}

#[test]
fn each_of_several_edits_is_reported_at_its_place() {
    const ORDER: [&str; 5] = ["none", "renamed", "wider", "narrower", "changed"];

    let rank = |verdict: &str| ORDER.iter().position(|known| *known == verdict).unwrap();
    let mut count = 0;
    for seed in 0..SEEDS {
        let random = &mut Random::new(SEEDS + seed);
        let old = Spec::invent(random);
        let mut new = old.clone();
        // A third of the seeds make only edits that keep the bytes.
        let kinds = if seed % 3 == 0 { 7 } else { 16 };
        // The enum stays as it is, because its members decide what an edit of a union does.
        let edits = Vec::from_iter((1..old.all.len() - 1).filter_map(|id| {
            let kind = if seed % 3 == 1 && id > 1 { 15 } else { random.below(kinds) as u64 };
            // With one field less, `t1` could have the bytes of `t0`, whose place it takes in edit 15.
            ((id, kind) != (1, 11)).then_some(())?;
            Some((id, kind, new.edit(kind, id, random)?))
        }));
        let all = findings(&old.text(), &new.text(), &[]);
        let about = format!("seed {seed}:\n{}\n{}{all:#?}", old.text(), new.text());
        let worst_at = |path: &str| {
            let is_within = |other: &str| other == path || other.starts_with(&format!("{path}."));
            let here = all.iter().filter(|finding| is_within(finding["path"].as_str().unwrap()));
            here.map(|finding| rank(finding["verdict"].as_str().unwrap())).max().unwrap_or(0)
        };
        for &(id, kind, expected) in &edits {
            count += 1;
            match (kind, &old.all[id]) {
                (15, Definition::Struct(fields)) => {
                    let is_edited = |field: &&Field| {
                        matches!(
                            field.shape,
                            Shape::One(0) | Shape::Optional(0) | Shape::Vector(0, _)
                        )
                    };
                    for field in fields.iter().filter(is_edited) {
                        assert!(worst_at(&format!("t{id}.{}", field.name)) > 0, "{about}");
                    }
                }
                _ => assert_eq!(worst_at(&old.names[id]), rank(expected), "t{id} of {about}"),
            }
        }
        if edits.iter().all(|edit| rank(edit.2) < rank("narrower")) {
            values_pass(&old, &new, random);
        }
    }
    assert!(count > SEEDS, "{count}");
}

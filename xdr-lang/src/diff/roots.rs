//! Decides where the comparison starts.

use super::comparison::{Finding, Pair, Verdict};
use super::graph::{Graph, NodeId};
use super::version::marked;
use super::{compare, doubts};

#[derive(Default)]
pub struct Roots {
    pub pairs: Vec<Pair>,
    /// A finding for each message that only one of two snapshots has.
    pub unpaired: Vec<Finding>,
}

/// Chooses the pairs to start from. Those are the `types` that the user has named, if there are
/// any. Otherwise two snapshots start from their messages, and anything else from the types that
/// both versions name and from the programs.
pub fn choose(old: &Graph, new: &Graph, types: &[(String, String)]) -> Result<Roots, String> {
    if !types.is_empty() {
        let pair = |(was, is): &(String, String)| {
            Ok(Pair { old: find("old", old, was)?, new: find("new", new, is)? })
        };
        return Ok(Roots {
            pairs: types.iter().map(pair).collect::<Result<_, String>>()?,
            ..Roots::default()
        });
    } else if old.is_snapshot() && new.is_snapshot() {
        return Ok(messages(old, new));
    }
    let named = old.nodes.iter().enumerate().filter_map(|(id, node)| {
        Some(Pair { old: id, new: *new.by_name.get(node.name.as_deref()?)? })
    });
    let mut pairs: Vec<Pair> = named.collect();
    // A snapshot says nothing of programs.
    let models = old.model.zip(new.model);
    let has_programs = models.is_some_and(|(old, _)| !old.versions.is_empty());
    if pairs.is_empty() && !has_programs && doubts::shared_constants(old, new).is_empty() {
        let is_empty = |graph: &Graph| graph.by_name.is_empty() && graph.constants.is_empty();
        let cause = match (is_empty(old), is_empty(new)) {
            (true, _) => "the old version defines nothing",
            (_, true) => "the new version defines nothing",
            _ => {
                "the two versions have no procedure, type or constant in common; \
                 for a type with two names, give `--type OLD=NEW`"
            }
        };
        return Err(format!("nothing is compared, because {cause}"));
    }
    pairs.extend(models.map(|_| Pair { old: old.programs, new: new.programs }));
    Ok(Roots { pairs, ..Roots::default() })
}

fn find(which: &str, graph: &Graph, name: &str) -> Result<NodeId, String> {
    graph.by_name.get(name).copied().ok_or_else(|| {
        let names = graph.nodes.iter().filter_map(|node| node.name.as_deref());
        marked(which, &crate::schema::no_such_type_among(names, name))
    })
}

/// Pairs the messages of two snapshots by the names of their types, and the others in their order.
fn messages(old: &Graph, new: &Graph) -> Roots {
    let named = |graph: &Graph| {
        let name = |id: NodeId| graph.type_name(id).unwrap_or(&graph.nodes[id].path).to_owned();
        Vec::from_iter(graph.messages.iter().map(|&id| (name(id), id)))
    };
    let mut roots = Roots::default();
    for partners in compare::pair_up(&named(old), &named(new)) {
        let (verdict, message, site) = match partners {
            (Some(&(_, old)), Some(&(_, new))) => {
                roots.pairs.push(Pair { old, new });
                continue;
            }
            (Some((name, id)), None) => (
                Verdict::Narrower,
                format!("The message `{name}` is gone."),
                Pair { old: *id, new: new.programs },
            ),
            (None, Some((name, id))) => (
                Verdict::Wider,
                format!("The message `{name}` is new."),
                Pair { old: old.programs, new: *id },
            ),
            (None, None) => continue,
        };
        roots.unpaired.push(Finding { verdict, message, site, refused: None });
    }
    roots
}

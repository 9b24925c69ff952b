//! Finds what the comparison has not been able to judge.

use std::collections::HashMap;

use super::comparison::{Comparison, Finding, Pair, Verdict};
use super::graph::{Constant, Graph};

/// The types of the old version that were compared with nothing. If the user has chosen the `roots`, only what
/// those hold counts.
pub fn types(comparison: &Comparison, roots: Option<&[Pair]>) -> Vec<Finding> {
    let Comparison { old, new, covered, findings, .. } = comparison;
    let wanted = roots.map(|roots| old.reached(roots.iter().map(|pair| pair.old)));
    // A type that has gone with a field, an arm or a procedure is part of that finding.
    let breaks = findings.iter().filter(|finding| finding.verdict >= Verdict::Narrower);
    let reported = old.reached(breaks.map(|finding| finding.site.old));
    let doubt = |id: usize| {
        let name = old.nodes[id].name.as_ref()?;
        let is_wanted = wanted.as_ref().is_none_or(|wanted| wanted.contains(&id));
        (is_wanted && !covered[id] && !reported.contains(&id)).then(|| Finding {
            verdict: Verdict::Doubt,
            message: format!(
                "The type `{name}` was compared with nothing. If it has a new name, compare it with `--type {name}=NEW`."
            ),
            site: Pair { old: id, new: new.programs },
            refused: None,
        })
    };
    (0..old.nodes.len()).filter_map(doubt).collect()
}

/// The constants that both versions name.
pub fn shared_constants<'g>(old: &'g Graph, new: &'g Graph) -> Vec<(&'g Constant, &'g Constant)> {
    let by_name: HashMap<&str, &Constant> =
        new.constants.iter().map(|constant| (&*new.nodes[constant.node].path, constant)).collect();
    old.constants
        .iter()
        .filter_map(|was| Some((was, *by_name.get(&*old.nodes[was.node].path)?)))
        .collect()
}

/// A doubt for each constant whose value has changed. One that is a bound, a size or a case in both
/// versions gets none, because the comparison of its type has judged it.
pub fn constants(old: &Graph, new: &Graph) -> Vec<Finding> {
    let doubt = |(was, is): (&Constant, &Constant)| {
        let is_judged = was.value == is.value || (was.is_in_a_type && is.is_in_a_type);
        (!is_judged).then(|| Finding {
            verdict: Verdict::Doubt,
            message: format!("The constant was {} and is now {}.", was.value, is.value),
            site: Pair { old: was.node, new: is.node },
            refused: None,
        })
    };
    shared_constants(old, new).into_iter().filter_map(doubt).collect()
}

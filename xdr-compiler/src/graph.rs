//! Walks over the graph of types. None of them is recursive, because a long chain of types in a
//! specification would overflow the stack.

/// For each node, the nodes that it leads to.
pub type Graph = Vec<Vec<usize>>;

pub fn reversed(graph: &Graph) -> Graph {
    let mut reversed = vec![Vec::new(); graph.len()];
    for (from, targets) in graph.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// Marks and returns the unmarked nodes that `starts` lead to, `starts` included.
pub fn flood(
    graph: &Graph,
    starts: impl IntoIterator<Item = usize>,
    marked: &mut [bool],
) -> Vec<usize> {
    let mut pending = Vec::from_iter(starts);
    let mut found = Vec::new();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut marked[node], true) {
            found.push(node);
            pending.extend(&graph[node]);
        }
    }
    found
}

/// Every node, each after those that it leads to unless they lead back to it.
pub fn post_order(graph: &Graph) -> Vec<usize> {
    let mut order = Vec::new();
    let mut seen = vec![false; graph.len()];
    for root in 0..graph.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut path = vec![(root, graph[root].iter())];
        while let Some((node, targets)) = path.last_mut() {
            match targets.find(|&&to| !seen[to]) {
                Some(&to) => {
                    seen[to] = true;
                    path.push((to, graph[to].iter()));
                }
                None => {
                    order.push(*node);
                    path.pop();
                }
            }
        }
    }
    order
}

/// Finds the strongly connected components, by Kosaraju's algorithm. Each node gets the lowest node
/// of its component, so two nodes lie on a cycle together if they get the same.
pub fn components(graph: &Graph) -> Vec<usize> {
    let reversed = reversed(graph);
    let mut component = vec![0; graph.len()];
    let mut marked = vec![false; graph.len()];
    for root in post_order(graph).into_iter().rev() {
        let members = flood(&reversed, [root], &mut marked);
        let lowest = members.iter().copied().min().unwrap_or(root);
        members.into_iter().for_each(|member| component[member] = lowest);
    }
    component
}

//! The entries under criterion, for following one of them through a change.

use criterion::{Criterion, criterion_group, criterion_main};

fn all(criterion: &mut Criterion) {
    for (index, mut entry) in xdr_benches::entries().into_iter().enumerate() {
        let name = format!("{}/{:?}/{}/{index}", entry.workload, entry.operation, entry.contestant);
        criterion.bench_function(&name, |bencher| bencher.iter_custom(&mut entry.time));
    }
}

criterion_group!(benches, all);
criterion_main!(benches);

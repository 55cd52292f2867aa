//! The memory budget.

use deltapack_core::{Budget, ErrorKind};

#[test]
fn the_default_grows_with_the_file() {
    assert_eq!(Budget::for_file(None, 10).remaining(), 2 << 30);
    assert_eq!(Budget::for_file(None, 1 << 30).remaining(), 8 << 30);
    assert_eq!(Budget::for_file(Some(5), 1 << 30).remaining(), 5);
}

#[test]
fn a_refused_charge_takes_nothing() {
    let budget = Budget::for_file(Some(100), 0);
    assert_eq!(budget.vec::<u32>(20).unwrap().capacity(), 20);
    let error = budget.charge(21).unwrap_err();
    assert_eq!(
        error.to_string(),
        "needs at least 101 bytes, over the limit of 100"
    );
    assert!(budget.vec::<u64>(usize::MAX).is_err());
    budget.refund(30);
    assert_eq!(budget.remaining(), 50);
}

#[test]
fn a_fork_starts_with_what_is_left_and_takes_nothing() {
    let budget = Budget::for_file(Some(100), 0);
    budget.charge(30).unwrap();
    let fork = budget.fork();
    fork.charge(50).unwrap();
    assert_eq!(
        (budget.remaining(), fork.remaining(), fork.limit()),
        (70, 20, 100)
    );
}

#[test]
fn a_failed_allocation_is_an_error() {
    let budget = Budget::for_file(Some(u64::MAX), 0);
    let error = budget.vec::<u8>(usize::MAX / 2).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::OutOfMemory { .. }));
}

#[test]
fn a_vector_can_grow_into_the_whole_budget() {
    let budget = Budget::for_file(Some(4000), 0);
    let mut values = Vec::new();
    while budget.reserve(&mut values, 1).is_ok() {
        values.push(0_u32);
    }
    assert_eq!(values.len(), 1000);
}

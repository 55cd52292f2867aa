//! Work goes to the pool that a thread has entered.
#![cfg(feature = "parallel")]

use std::thread;

use deltapack_core::parallel::{self, Pool};

#[test]
fn an_entered_pool_does_the_work_until_it_is_left() {
    let outside = parallel::threads();
    let seen = Pool::new(7).enter(|| parallel::map(vec![(); 20], |()| parallel::threads()));
    assert_eq!(seen, [7; 20]);
    assert_eq!(parallel::threads(), outside);
}

#[test]
fn a_pool_of_one_stays_on_the_calling_thread() {
    let id = || thread::current().id();
    assert_eq!(Pool::new(1).enter(|| parallel::join(id, id)), (id(), id()));
}

//! Calls from the workers of the host's own rayon pool, which run other jobs whenever they wait.

use crate::draws::with_threads;
use bpas::{Field, Plan};
use rayon::prelude::*;
use std::cell::RefCell;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

#[test]
fn our_pool_can_start_inside_the_hosts() {
    const N: usize = 1 << 14;
    let plan = Plan::new(&Field::fermat((1 << 59) + (1 << 16), 8).unwrap(), N).unwrap();
    let transform = move |constant: u64| {
        let mut x = vec![0; 8 * N];
        x[0] = constant;
        plan.forward(&mut x).unwrap();
        x.chunks(8).all(|element| element == [constant, 0, 0, 0, 0, 0, 0, 0])
    };
    // No property uses so many threads, so the pool is made anew.
    let _turn = with_threads(9);
    let (sender, receiver) = mpsc::channel();
    let host = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    thread::spawn(move || sender.send(host.install(|| (0..16u64).into_par_iter().all(transform))));
    assert_eq!(receiver.recv_timeout(Duration::from_secs(300)), Ok(true), "a deadlock or a wrong result");
}

#[test]
fn a_waiting_caller_runs_none_of_the_hosts_jobs() {
    const N: usize = 1 << 14;
    // A job that began inside another would borrow this a second time, and panic.
    thread_local!(static BUFFER: RefCell<Vec<u64>> = RefCell::new(vec![0; 8 * N]));
    let plan = Plan::new(&Field::fermat((1 << 59) + (1 << 16), 8).unwrap(), N).unwrap();
    let transform = |constant: u64| {
        BUFFER.with_borrow_mut(|x| {
            x.fill(0);
            x[0] = constant;
            plan.forward(x).unwrap();
            x.chunks(8).all(|element| element == [constant, 0, 0, 0, 0, 0, 0, 0])
        })
    };
    let _turn = with_threads(2);
    let host = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert!(host.install(|| (0..100u64).into_par_iter().all(transform)));
}

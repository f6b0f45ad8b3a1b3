//! The yardstick: about the least that any message-level simulator has to do for a message.

use std::{collections::VecDeque, hint::black_box};

use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

const PARTICLES: usize = 1000;
const MESSAGES: u64 = 50_000_000;

/// Particles on a ring with a queue for each of their two ports. A random ready one forwards
/// one message.
pub fn nanoseconds_a_message() -> f64 {
    let mut queues: Vec<[VecDeque<u64>; 2]> = vec![Default::default(); PARTICLES];
    for (particle, ports) in queues.iter_mut().enumerate() {
        ports[particle % 2].push_back(0);
    }
    let (mut ready, mut is_ready): (Vec<_>, _) = ((0..PARTICLES).collect(), vec![true; PARTICLES]);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let seconds = crate::seconds(|| {
        for _ in 0..MESSAGES {
            let place = ((u128::from(random.next_u64()) * ready.len() as u128) >> 64) as usize;
            let particle = ready[place];
            let mut ports = queues[particle].iter_mut().enumerate();
            let (port, hops) = ports.find_map(|(port, queue)| Some((port, queue.pop_front()?))).expect("it is ready");
            if queues[particle].iter().all(VecDeque::is_empty) {
                is_ready[ready.swap_remove(place)] = false;
            }
            let next = (particle + if port == 0 { PARTICLES - 1 } else { 1 }) % PARTICLES;
            queues[next][port].push_back(hops + 1);
            if !std::mem::replace(&mut is_ready[next], true) {
                ready.push(next);
            }
        }
    });
    black_box(queues);
    1e9 * seconds / MESSAGES as f64
}

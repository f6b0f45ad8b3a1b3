//! The yardstick: about the least that any message-level simulator has to do for a message.

use std::{
    array::from_fn,
    hint::{black_box, select_unpredictable},
    time::Instant,
};

use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

const PARTICLES: usize = 1000;
const MESSAGES: u64 = 50_000_000;
/// Powers of two, so that a mask takes the place of each check of bounds.
const ROOM_IN_QUEUE: usize = 32;
const ROOM_IN_RING: usize = 1024;

/// Particles on a ring with a queue for each of their two ports. A random ready one forwards
/// one message. The loop has no branch, and never allocates.
pub fn nanoseconds_a_message() -> f64 {
    let mut queues = Box::new([[[0_u32; ROOM_IN_QUEUE]; 2]; ROOM_IN_RING]);
    let (mut fronts, mut waiting) = ([[0_u32; 2]; ROOM_IN_RING], [1_u32; ROOM_IN_RING]);
    let mut backs: [_; ROOM_IN_RING] = from_fn(|particle| {
        if particle % 2 == 0 {
            [1_u32, 0]
        } else {
            [0, 1]
        }
    });
    let neighbours: [_; ROOM_IN_RING] =
        from_fn(|particle| [PARTICLES - 1, 1].map(|ahead| ((particle + ahead) % PARTICLES) as u32));
    let (mut ready, mut ready_count): ([_; ROOM_IN_RING], _) =
        (from_fn(|particle| particle as u32), PARTICLES);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    // Not in a closure, which would reach all of these through memory unless it was inlined.
    let began = Instant::now();
    for _ in 0..MESSAGES {
        let place =
            ((u128::from(random.next_u64()) * ready_count as u128) >> 64) as usize % ROOM_IN_RING;
        let from = ready[place] as usize % ROOM_IN_RING;
        let port = usize::from(fronts[from][0] == backs[from][0]);
        let hops = queues[from][port][fronts[from][port] as usize % ROOM_IN_QUEUE];
        fronts[from][port] += 1;
        waiting[from] -= 1;
        let is_done = waiting[from] == 0;
        ready[place] = select_unpredictable(
            is_done,
            ready[(ready_count - 1) % ROOM_IN_RING],
            from as u32,
        );
        ready_count -= usize::from(is_done);

        let to = neighbours[from][port] as usize % ROOM_IN_RING;
        queues[to][port][backs[to][port] as usize % ROOM_IN_QUEUE] = hops + 1;
        backs[to][port] += 1;
        ready[ready_count % ROOM_IN_RING] = to as u32;
        ready_count += usize::from(waiting[to] == 0);
        waiting[to] += 1;
    }
    black_box(queues);
    1e9 * began.elapsed().as_secs_f64() / MESSAGES as f64
}

//! A particle's six queues.

use std::num::NonZero;

use crate::protocol::Received;

/// A message in a queue.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waiting<M> {
    pub(crate) received: Received<M>,
    /// Six bytes count a year of steps, and let a message of eight wait in sixteen.
    sent: [u8; 6],
}

impl<M> Waiting<M> {
    #[inline(always)]
    pub(super) fn new(received: Received<M>, step: u64) -> Self {
        let [sent @ .., _, _] = step.to_le_bytes();
        Self { received, sent }
    }

    /// The step that sent it. The receiver never sees this.
    pub(crate) fn sent(&self) -> u64 {
        self.sent
            .iter()
            .rfold(0, |step, &byte| step << 8 | u64::from(byte))
    }
}

/// The slots that each port has.
const ROW: u8 = 8;

/// Messages lie in the order of their arrival, since sorting them takes branches that are hard to
/// guess. Each is given the next slot in its port's row, so the slots in turn give the order of an
/// activation.
#[derive(Clone)]
#[repr(C)]
pub(super) struct Inbox<M> {
    /// It is reused, so it allocates only while it grows to its working size.
    arrivals: Vec<Waiting<M>>,
    /// One bit for each slot. Once a row has overflowed none is set, and `arrivals` is kept sorted
    /// instead.
    taken: u64,
    /// How far each row is filled. After an overflow all count as full.
    lengths: [u8; 6],
    /// Which arrival has each slot.
    slots: [u8; 6 * ROW as usize],
}

impl<M> Inbox<M> {
    pub(super) fn new() -> Self {
        Self {
            arrivals: Vec::new(),
            taken: 0,
            lengths: [0; _],
            slots: [0; _],
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.arrivals.len()
    }

    /// Adds a message, and gives the length of its queue.
    #[inline(always)]
    pub(super) fn push(&mut self, waiting: Waiting<M>) -> usize {
        let (row, arrival) = (waiting.received.port.index(), self.arrivals.len());
        // Unlike `push`, this tells the compiler that growing is rare, which keeps a delivery in
        // registers.
        self.arrivals.extend([waiting]);
        let length = self.lengths[row];
        if length >= ROW {
            return self.sort_in_last();
        }
        let slot = row * usize::from(ROW) + usize::from(length);
        self.lengths[row] = length + 1;
        self.slots[slot] = arrival as u8;
        self.taken |= 1 << slot;
        usize::from(length) + 1
    }

    #[cold]
    fn sort_in_last(&mut self) -> usize {
        let port = |waiting: &Waiting<M>| waiting.received.port;
        let last = self.arrivals.pop().expect("one has just arrived");
        if self.taken != 0 {
            (self.taken, self.lengths) = (0, [ROW; _]);
            self.arrivals.sort_by_key(port);
        }
        let start = self
            .arrivals
            .partition_point(|other| port(other) < port(&last));
        let end = self
            .arrivals
            .partition_point(|other| port(other) <= port(&last));
        self.arrivals.insert(end, last);
        end - start + 1
    }

    /// By port, and oldest first within a port.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Waiting<M>> {
        self.slotted().chain(self.overflowed().unwrap_or_default())
    }

    /// All the messages in that order, or none if a row has overflowed.
    #[inline(always)]
    pub(super) fn slotted(&self) -> impl Iterator<Item = &Waiting<M>> {
        let (arrivals, mut taken) = (&self.arrivals[..], self.taken);
        std::iter::from_fn(move || {
            let slot = NonZero::new(taken)?.trailing_zeros() as usize;
            taken &= taken - 1;
            Some(&arrivals[usize::from(self.slots[slot])])
        })
    }

    /// All the messages in that order, if a row has overflowed.
    #[inline(always)]
    pub(super) fn overflowed(&self) -> Option<&[Waiting<M>]> {
        (self.taken == 0 && !self.arrivals.is_empty()).then_some(&self.arrivals)
    }

    /// Takes out the message that has this place in the order of an activation.
    pub(super) fn remove(&mut self, place: usize)
    where
        M: Clone,
    {
        let mut rest: Vec<_> = self.iter().cloned().collect();
        rest.remove(place);
        self.clear();
        for waiting in rest {
            self.push(waiting);
        }
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.arrivals.clear();
        (self.taken, self.lengths) = (0, [0; _]);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::grid::Port;

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn it_is_six_queues_of_any_length(
            batches in prop::collection::vec(prop::collection::vec(0..6_usize, 0..80), 1..4),
        ) {
            let mut inbox = Inbox::new();
            for ports in batches {
                let mut queues: [Vec<usize>; 6] = Default::default();
                for (message, port) in ports.into_iter().enumerate() {
                    queues[port].push(message);
                    let received = Received { port: Port::ALL[port], sender_port: Port::EAST, message };
                    prop_assert_eq!(inbox.push(Waiting::new(received, 0)), queues[port].len());
                    let waiting: Vec<_> = inbox.iter().map(|waiting| waiting.received.message).collect();
                    prop_assert_eq!(waiting, queues.concat());
                }
                inbox.clear();
            }
        }
    }
}

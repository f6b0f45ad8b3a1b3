//! What the two ways of taking a step have in common. All that stands above a step is written
//! against this trait.

use super::{Counters, Digest, Letter, Network, Record, Sent, Tally};
use crate::{
    grid::{Cell, ParticleId, Place, Port, PortSet, Positions},
    protocol::{Move, Role, Rules},
    random::Dice,
};

pub(crate) type State<W> = <<W as World>::Rules as Rules>::State;
pub(crate) type Message<W> = <<W as World>::Rules as Rules>::Message;

/// Every particle's state, place and queues.
pub(crate) trait World: Clone + Send + Sync + 'static {
    type Rules: Rules;
    /// What an observer is shown as soon as it has happened: a step, or one activation of it.
    type Act: ?Sized;

    /// Says whether a particle that has been picked is enabled. Either way it waits for its turn no
    /// more.
    fn claim_turn(&mut self, particle: ParticleId) -> bool;

    /// Activates particles that have claimed their turns, and adds those that begin to wait for one
    /// to `woken`.
    fn step(
        &mut self,
        members: &mut [ParticleId],
        is_traced: bool,
        woken: &mut Vec<ParticleId>,
        observe: impl FnMut(&Self, &Self::Act),
    );

    /// Takes away the oldest message at a port. This and the next two break the model, and the
    /// scheduler must be resumed after them.
    fn lose(&mut self, particle: ParticleId, port: Port) -> Option<Letter<Message<Self>>>;
    /// It is never enabled again. What is sent to it piles up.
    fn crash(&mut self, particle: ParticleId);
    fn set_state(&mut self, particle: ParticleId, state: State<Self>);

    fn rules(&self) -> &Self::Rules;
    fn network(&self) -> &Network;
    fn tally(&self) -> &Tally;
    fn state(&self, particle: ParticleId) -> &State<Self>;
    fn occupied(&self, particle: ParticleId) -> PortSet;
    /// In the order in which it will be taken.
    fn letters(&self, particle: ParticleId) -> Vec<Letter<Message<Self>>>;
    fn has_crashed(&self, particle: ParticleId) -> bool;
    fn is_enabled(&self, particle: ParticleId) -> bool;
    /// How many steps had been taken when it began to wait for its turn. It goes on waiting until
    /// it is picked.
    fn waiting_since(&self, particle: ParticleId) -> Option<u64>;
    /// How many had been taken when it last became enabled, if it still is.
    fn enabled_since(&self, particle: ParticleId) -> Option<u64> {
        self.waiting_since(particle)
    }
    /// The first particle that ever met something impossible, and what that was.
    fn impossible(&self) -> Option<(ParticleId, &str)>;

    /// Who acted in the last step.
    fn actors(&self) -> impl Iterator<Item = ParticleId>;
    /// What the last step sent.
    fn sent(&self) -> impl Iterator<Item = Sent<Message<Self>>>;
    /// Whether the last step has left a whole record of each activation.
    fn is_traced(&self) -> bool;
    fn records(&self) -> &[Record<Self::Rules>];
    /// What an activation would have sent if it had not taken one of its messages; `None` if that
    /// cannot be told.
    fn sent_without(
        &self,
        _record: &Record<Self::Rules>,
        _taken: usize,
    ) -> Option<Vec<(Port, Message<Self>)>> {
        None
    }
    /// How much an activation has done, in the eyes of somebody who watches.
    fn prominence(&self, record: &Record<Self::Rules>) -> impl Ord;

    fn digest(&self) -> Digest;
    /// Two independent digests of all that the future depends on, with what an observer remembers.
    fn configuration(&self, memory: Option<Digest>) -> [Digest; 2];
    /// The memory that a copy takes.
    fn bytes(&self) -> usize;

    /// `None` if the particles never leave their cells.
    fn positions(&self) -> Option<&Positions> {
        None
    }

    /// Why a particle cannot make a move now, to follow its name.
    fn refusal_of(&self, _particle: ParticleId, _movement: Move) -> Option<&'static str> {
        Some("tries to move, though its protocol never does")
    }

    /// See [`Positions::fix_reach`].
    fn fix_reach(&mut self) {}

    /// If anything but the scheduler is left to chance.
    fn dice(&mut self) -> Option<&mut Dice> {
        None
    }

    #[inline]
    fn counters(&self) -> &Counters {
        &self.tally().counters
    }

    #[inline]
    fn is_silent(&self) -> bool {
        self.tally().enabled == 0
    }

    /// How many particles are enabled.
    fn enabled(&self) -> usize {
        self.tally().enabled
    }

    /// How many messages are waiting.
    fn waiting(&self) -> usize {
        self.tally().waiting
    }

    fn place(&self, particle: ParticleId) -> Place {
        self.positions().map_or_else(
            || Place::on(self.network().shape.cell(particle)),
            |now| now.of(particle),
        )
    }

    fn head(&self, particle: ParticleId) -> Cell {
        self.place(particle).head
    }

    fn role(&self, particle: ParticleId) -> Role {
        self.rules().role(self.state(particle))
    }

    fn leaders(&self) -> Vec<ParticleId> {
        self.network()
            .shape
            .particles()
            .filter(|&particle| self.role(particle) == Role::Leader)
            .collect()
    }
}

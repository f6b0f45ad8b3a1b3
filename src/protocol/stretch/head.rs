//! The head of a stretch: when it absorbs, when it gives way, and when it is elected.

use std::cmp::Ordering;

use super::{
    Message, Post, Probe, Reply,
    pseudocode::{ELECTED, GROW, ON_REPLY, SLEEP},
    word::Fetch,
};

/// The sum of the turns round an outer boundary.
const FULL_TURN: i8 = 6;

/// A head's bid to absorb the next stretch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Claim {
    pub(super) count: i8,
    /// The claimant's word was the greater when it last compared the two.
    greater_word: bool,
}

/// What a head that stays tells its predecessor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Standing {
    pub(super) count: i8,
    equals: u8,
    intact: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Token {
    /// Home, about to claim the next stretch.
    Claiming,
    /// Home, about to fetch the first pair of letters.
    Comparing,
    /// Home, about to fetch another pair.
    StillComparing,
    Away,
    /// Home, with nothing to do until the next stretch changes.
    Asleep,
}

/// What the first position of a stretch remembers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Head {
    /// From −1 to 6.
    count: i8,
    token: Token,
    /// How this word compared with the next one, if this stretch has not grown since.
    verdict: Option<Ordering>,
    /// How many stretches in a row, from this one on, are known to equal their successors. That
    /// is a fact about the boundary's shape, so only this stretch's own growth can void it.
    equals: u8,
    /// The predecessor's claim, not answered yet.
    held: Option<Claim>,
    /// This stretch has not grown since the predecessor began to compare the two.
    intact: bool,
    /// The predecessor is owed one `Changed`.
    watched: bool,
}

impl Head {
    pub(super) fn new(count: i8) -> Self {
        Self {
            count,
            token: Token::Claiming,
            verdict: None,
            equals: 0,
            held: None,
            intact: false,
            watched: false,
        }
    }

    pub(crate) fn count(&self) -> i8 {
        self.count
    }

    /// The number k of heads on the boundary, once this is known to be one of them.
    ///
    /// k = 6 / count equal stretches close the curve, which cannot happen round a hole.
    pub(crate) fn elected(&self) -> Option<u8> {
        self.symmetry().filter(|&heads| heads == self.equals)
    }

    /// What the head is doing, for the inspector.
    pub(super) fn activity(&self) -> &'static str {
        match self.token {
            _ if self.elected().is_some() => "elected",
            Token::Away => "asking",
            _ => "asleep",
        }
    }

    /// How many stretches with this count make a full turn.
    fn symmetry(&self) -> Option<u8> {
        (self.count > 0 && FULL_TURN % self.count == 0).then(|| (FULL_TURN / self.count) as u8)
    }

    /// The predecessor has one token, so one claim at a time.
    pub(super) fn hold(&mut self, claim: Claim) -> Result<(), &'static str> {
        self.held.replace(claim).map_or(Ok(()), |_| {
            Err("gets a second claim before it has answered the first")
        })
    }

    /// Whether the predecessor may read on: a comparison is void once this stretch has grown.
    pub(super) fn admits(&mut self, first_letter: bool) -> bool {
        self.intact |= first_letter;
        self.intact
    }

    pub(super) fn decline(&mut self) -> Message {
        self.watched = true;
        Message::Backward(Reply::Declined(Standing {
            count: self.count,
            equals: self.equals,
            intact: self.intact,
        }))
    }

    /// A good claim waits while the token is away. It comes from a strictly greater stretch, so
    /// such waits form no cycle.
    pub(super) fn answer_claim(&mut self) -> Option<Message> {
        let claim = self.held?;
        let greater = claim.count > self.count
            || (claim.count == self.count && claim.greater_word && self.intact);
        let yields = greater && claim.count + self.count <= FULL_TURN;
        if yields && self.token == Token::Away {
            return None;
        }
        self.held = None;
        Some(if yields {
            Message::Backward(Reply::Absorbed(self.count))
        } else {
            self.decline()
        })
    }

    /// Whether it has nothing to answer, nothing to send, and no chance of being elected. Most
    /// heads are so.
    #[inline]
    pub(crate) fn is_idle(&self) -> bool {
        let is_under_way = match self.token {
            Token::Claiming => self.count > 0,
            Token::Comparing | Token::StillComparing => true,
            Token::Away | Token::Asleep => false,
        };
        !is_under_way && self.held.is_none() && self.equals == 0
    }

    pub(super) fn next_probe(&mut self) -> Option<Probe> {
        let probe = match self.token {
            Token::Claiming if self.count > 0 => Probe::Claim(Claim {
                count: self.count,
                greater_word: self.verdict == Some(Ordering::Greater),
            }),
            Token::Comparing => Probe::Fetch(Fetch::new(true)),
            Token::StillComparing => Probe::Fetch(Fetch::new(false)),
            _ => return None,
        };
        self.token = Token::Away;
        Some(probe)
    }

    pub(super) fn hear(&mut self, reply: Reply, post: &mut impl Post) -> Result<(), &'static str> {
        post.ran(ON_REPLY);
        let mut heard = match self.token {
            _ if reply == Reply::Changed => Ok(()),
            Token::Away => Ok(()),
            _ => Err("gets its token back, though it has not sent it out"),
        };
        match reply {
            Reply::Absorbed(count) => {
                post.ran(GROW);
                let sum = self.count.saturating_add(count);
                if sum > FULL_TURN {
                    heard = Err("counts more than a full turn");
                }
                let grown = Self::new(sum.min(FULL_TURN));
                *self = Self {
                    held: self.held,
                    watched: self.watched,
                    ..grown
                };
                self.tell_predecessor(post);
            }
            Reply::Declined(next) => {
                self.weigh(next, post);
                if self.token == Token::Asleep {
                    post.ran(if self.elected().is_some() {
                        ELECTED
                    } else {
                        SLEEP
                    });
                }
            }
            Reply::Found(finding) => {
                self.verdict = finding.verdict;
                // The claim that follows a verdict also shows whether the verdict still holds.
                self.token = if self.verdict.is_some() {
                    Token::Claiming
                } else {
                    Token::StillComparing
                };
            }
            Reply::Changed if self.token == Token::Asleep => self.token = Token::Claiming,
            // Any other token ends its errand with a claim, and so learns the news anyway.
            Reply::Changed => {}
        }
        heard
    }

    fn weigh(&mut self, next: Standing, post: &mut impl Post) {
        // A comparison is declined if the next stretch has grown, which may have lowered its count.
        let is_stronger = self.count > next.count && self.count + next.count <= FULL_TURN;
        self.token = if is_stronger {
            Token::Claiming
        } else {
            Token::Asleep
        };
        self.verdict = self.verdict.filter(|_| next.intact);
        let Some(heads) = self.symmetry().filter(|_| next.count == self.count) else {
            return;
        };
        // The successor may be elected already, and a level of `heads` is as high as matters.
        let equals = heads.min(next.equals + 1);
        match self.verdict {
            None => self.token = Token::Comparing,
            Some(Ordering::Equal) if equals > self.equals => {
                self.equals = equals;
                self.tell_predecessor(post);
            }
            Some(_) => {}
        }
    }

    fn tell_predecessor(&mut self, post: &mut impl Post) {
        if std::mem::take(&mut self.watched) {
            post.send(Message::Backward(Reply::Changed));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Nobody;

    impl Post for Nobody {
        fn send(&mut self, _: Message) {}
        fn ran(&mut self, _: &'static str) {}
    }

    #[test]
    fn a_head_holds_one_claim_and_counts_to_six() {
        let (mut head, claim) = (
            Head::new(3),
            Claim {
                count: 1,
                greater_word: false,
            },
        );
        assert_eq!(
            [head.hold(claim).is_ok(), head.hold(claim).is_ok()],
            [true, false]
        );
        let absorb = |count| {
            let mut head = Head::new(3);
            head.next_probe();
            head.hear(Reply::Absorbed(count), &mut Nobody)
        };
        assert_eq!(
            [absorb(3), absorb(4)],
            [Ok(()), Err("counts more than a full turn")]
        );
    }
}

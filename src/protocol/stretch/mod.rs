//! The stretch election of Bazzi and Briones, on one boundary in one direction.
//!
//! A *stretch* is a run of positions. Its first, the *head*, keeps the sum of their turns, the
//! *count*. Stretches absorb their successors until those left on the outer boundary are all alike.
//!
//! Each head owns one token, which travels forwards as a [`Probe`] and comes back as a [`Reply`].
//! A head is absorbed only while its token is home, so no count in flight is ever stale, and a
//! boundary edge never carries more than a few messages.

mod head;
mod pseudocode;
mod word;

use std::fmt;

pub(crate) use head::Head;
use head::{Claim, Standing};
pub(crate) use pseudocode::PROCEDURE;
use pseudocode::{CLAIM, COMPARE, DECLINE, ON_CLAIM, PASS, READ, YIELD};
use word::{Cursors, Fetch, Finding, Letter};

/// What a position needs of the protocol that holds it.
pub(crate) trait Post {
    fn send(&mut self, message: Message);
    fn ran(&mut self, line: &'static str);
}

/// A message of the stretch election.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    /// Travels in the direction of the election.
    Forward(Probe),
    /// Travels against it.
    Backward(Reply),
}

/// A head's token on its way out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Probe {
    Claim(Claim),
    Fetch(Fetch),
}

/// What travels back to a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reply {
    /// The next stretch has given way, and this was its count.
    Absorbed(i8),
    /// The next stretch stays, and will send one `Changed` when there is more to say.
    Declined(Standing),
    Found(Finding),
    Changed,
}

/// One position's part in the election in one direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    /// Its turn, and whether its stretch ends here.
    letter: Letter,
    cursors: Cursors,
    head: Option<Head>,
}

impl Position {
    /// At first each position is a stretch of its own.
    pub(crate) fn new(turn: i8) -> Self {
        Self {
            letter: Letter { turn, last: true },
            cursors: Cursors::default(),
            head: Some(Head::new(turn)),
        }
    }

    pub(crate) fn head(&self) -> Option<&Head> {
        self.head.as_ref()
    }

    pub(crate) fn turn(&self) -> i8 {
        self.letter.turn
    }

    /// Whether its stretch ends here.
    pub(crate) fn is_tail(&self) -> bool {
        self.letter.last
    }

    /// Takes one message. It sends nothing until [`Position::act`] has been called once.
    /// The error says why the message is impossible.
    #[inline(always)]
    pub(crate) fn receive(
        &mut self,
        message: Message,
        post: &mut impl Post,
    ) -> Result<(), &'static str> {
        if let Message::Backward(Reply::Absorbed(_)) = message {
            self.letter.last = false;
        }
        let (line, onward) = match (message, &mut self.head) {
            (Message::Forward(Probe::Claim(claim)), Some(head)) => {
                post.ran(ON_CLAIM);
                return head.hold(claim);
            }
            (Message::Forward(Probe::Fetch(fetch)), Some(head)) => {
                match head.admits(fetch.is_first()) {
                    true => (READ, self.read(fetch.enter_next())),
                    false => (DECLINE, head.decline()),
                }
            }
            (Message::Forward(Probe::Fetch(fetch)), None) => (READ, self.read(fetch)),
            (Message::Backward(Reply::Found(finding)), Some(_)) if finding.is_in_next() => {
                (PASS, Message::Backward(Reply::Found(finding.leave_next())))
            }
            (Message::Backward(reply), Some(head)) => return head.hear(reply, post),
            (_, None) => (PASS, message),
        };
        post.ran(line);
        post.send(onward);
        Ok(())
    }

    /// What a head does of its own accord: answer its predecessor, then send its token out.
    #[inline(always)]
    pub(crate) fn act(&mut self, post: &mut impl Post) {
        let Some(head) = &mut self.head else { return };
        if let Some(answer) = head.answer_claim() {
            post.send(answer);
            if let Message::Backward(Reply::Absorbed(_)) = answer {
                self.head = None;
                return post.ran(YIELD);
            }
            post.ran(DECLINE);
        }
        match head.next_probe() {
            Some(Probe::Fetch(fetch)) => {
                post.ran(COMPARE);
                post.send(self.read(fetch));
            }
            Some(claim) => {
                post.ran(CLAIM);
                post.send(Message::Forward(claim));
            }
            None => {}
        }
    }

    fn read(&mut self, fetch: Fetch) -> Message {
        match fetch.visit(self.letter, &mut self.cursors, self.head.is_some()) {
            Ok(finding) => Message::Backward(Reply::Found(finding)),
            Err(fetch) => Message::Forward(Probe::Fetch(fetch)),
        }
    }
}

impl Message {
    /// What a position does with this message, as the predicate of a sentence.
    pub(crate) fn explain(&self) -> &'static str {
        match self {
            Self::Forward(Probe::Claim(_)) => "gets a stretch's claim to absorb the next stretch",
            Self::Forward(Probe::Fetch(_)) => {
                "helps to compare two stretches of equal count, turn by turn"
            }
            Self::Backward(Reply::Absorbed(_)) => {
                "hears that its stretch has absorbed the next one"
            }
            Self::Backward(Reply::Declined(_)) => {
                "hears that the next stretch will not be absorbed"
            }
            Self::Backward(Reply::Found(_)) => "hears how one turn of two stretches compared",
            Self::Backward(Reply::Changed) => "hears that the next stretch has changed",
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.head {
            Some(head) => write!(f, "head, count {}, {}", head.count(), head.activity()),
            None if self.is_tail() => f.write_str("ends a stretch"),
            None => f.write_str("inside a stretch"),
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Forward(Probe::Claim(claim)) => write!(f, "Claim, count {}", claim.count),
            Self::Forward(Probe::Fetch(fetch)) => fetch.fmt(f),
            Self::Backward(Reply::Absorbed(count)) => write!(f, "Absorbed, count {count}"),
            Self::Backward(Reply::Declined(next)) => write!(f, "Declined, count {}", next.count),
            Self::Backward(Reply::Found(finding)) => finding.fmt(f),
            Self::Backward(Reply::Changed) => f.write_str("Changed"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;

    impl Post for Vec<Message> {
        fn send(&mut self, message: Message) {
            self.push(message);
        }

        fn ran(&mut self, _: &'static str) {}
    }

    /// Activates these positions of a row in turn, each with its inbox. Gives what the first of
    /// them has sent.
    fn activate(row: &mut [(Position, Vec<Message>)], places: Range<usize>) -> Vec<Message> {
        let mut sent = vec![Vec::new(); row.len()];
        for place in places.clone() {
            let ((position, inbox), post) = (&mut row[place], &mut sent[place]);
            inbox
                .drain(..)
                .for_each(|message| position.receive(message, post).unwrap());
            position.act(post);
            for &message in &*post {
                row[if let Message::Forward(_) = message {
                    place + 1
                } else {
                    place - 1
                }]
                .1
                .push(message);
            }
        }
        sent.swap_remove(places.start)
    }

    #[test]
    fn a_stretch_whose_rival_weakens_during_a_comparison_claims_it() {
        let mut row = [1, 0, 1, 0, -1, 0].map(|turn| (Position::new(turn), Vec::new()));
        let count = |(position, _): &(Position, _)| position.head().map(Head::count);
        // The rival's own claim is left waiting at the −1, until the first stretch asks for a
        // second pair of letters.
        let reads_on = |sent: &Message| matches!(sent, Message::Forward(Probe::Fetch(fetch)) if !fetch.is_first());
        let is_comparing = (0..20).any(|_| {
            activate(&mut row, 1..4);
            activate(&mut row, 0..1).iter().any(reads_on)
        });
        assert!(is_comparing);
        assert_eq!([count(&row[0]), count(&row[2])], [Some(1), Some(1)]);

        // The request waits on its way while the rival absorbs the −1.
        for _ in 0..3 {
            activate(&mut row, 2..5);
        }
        assert_eq!(count(&row[2]), Some(0), "the rival has not weakened");

        let sent: Vec<_> = (0..20).flat_map(|_| activate(&mut row, 0..5)).collect();
        assert!(
            matches!(sent.first(), Some(Message::Forward(Probe::Claim(_)))),
            "it has sent {sent:?}"
        );
        assert_eq!([count(&row[0]), count(&row[2])], [Some(1), None]);
    }
}

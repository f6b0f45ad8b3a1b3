//! Messages, queued on the edges that they came in by.

use hexx::Vec2;

use super::{Anchor, Face, Ink, Overlay, Picture, Style, Subject, Symbol, moment::Easel};

/// Neighbours that are fewer pixels apart leave no room for messages.
pub(super) const FROM_PIXELS: f32 = 22.0;
const RADIUS: f32 = 0.105;
/// More than this at one port do not fit on an edge, and show as a number.
const SHOWN: usize = 3;

/// A message that is heading a way. Its letter is left out where it would be too small to read.
pub(crate) fn envelope(picture: &mut Picture, at: Vec2, way: Vec2, letter: char, weight: f32, readable: bool) {
    let (style, radius) = (Style::fill("message", Ink::message(letter)), RADIUS * weight);
    picture.symbol(style, Symbol::Arrowhead, at + radius * way, 0.75 * radius * way);
    picture.disc(style, at, radius);
    if readable {
        picture.text(Ink::OnMessage, (Face::Bold, 1.35 * radius), Anchor::Middle, at, letter);
    }
}

impl Easel<'_> {
    pub(super) fn messages(&mut self) {
        let (Subject::Run(execution), true) = (self.subject, self.shows(Overlay::Messages, FROM_PIXELS)) else {
            return;
        };
        let (view, kinds, look) = (execution.view(), execution.setup().algorithm.message_kinds, self.look);
        let readable = self.frame.pixels * look.weight >= 45.0;
        // A particle that is shown alone has its port numbers where the first message would be.
        let front = if look.overlays.has(Overlay::Sees) && look.focus.is_some() { 0.6 } else { 0.4 };
        for &(particle, at) in &self.visible {
            let mut inbox = view.inbox(particle);
            inbox.retain(|mail| !look.hidden_kinds.contains(&mail.kind));
            for queue in inbox.chunk_by(|a, b| a.port == b.port) {
                let way = -self.subject.orientation(particle).direction(queue[0].port).vector();
                // Keeping to the right leaves the edge free for the other direction.
                let lane = at - (0.06 + RADIUS * look.weight) * way.perp();
                for (place, mail) in queue.iter().enumerate().take(SHOWN).rev() {
                    let rest = front + 0.15 * place as f32;
                    let left = (1.0 - ((execution.step() - mail.sent) as f32 + look.glide.0) / look.glide.1).max(0.0);
                    let letter = kinds.get(mail.kind).map_or('?', |kind| kind.letter);
                    envelope(
                        &mut self.picture,
                        lane - (rest + left * (0.95 - rest)) * way,
                        way,
                        letter,
                        look.weight,
                        readable,
                    );
                }
                if queue.len() > SHOWN && readable {
                    let at = lane - 0.55 * way - 0.2 * way.perp();
                    self.picture.text(Ink::Text, (Face::Bold, 0.14), Anchor::Middle, at, format!("×{}", queue.len()));
                }
            }
        }
    }
}

//! From any starting state, the edges turn into arrows that all lead to one particle.
//!
//! It is a reconstruction, made without the paper's text, of the self-stabilising election of
//! Chalopin, Das and Kokkou (DISC 2024, arXiv:2408.08775). Theirs needs no common chirality.

const NEEDS = ["no holes", "common chirality", "memory", "sequential"];
const GOAL = "one leader";

// An edge that just one end claims is an arrow away from that end.
const STATE = #{ role: "leader", claims: [] };

fn scramble(me) {
    let claims = [];
    for port in me.ports {
        if me.random(2) == 1 {
            claims.push(port);
        }
    }
    claim(me, claims);
}

/// A particle claims all the edges that are left to it, or else none. One that claims none leads.
fn act(me) {
    let left = [];
    for port in me.ports {
        let other = me.at(port);
        if other.port !in other.claims {
            left.push(port);
        }
    }
    let is_sound = left.len() <= 3 && is_arc(left) && !closes_a_triangle(me, left);
    claim(me, if is_sound { left } else { [] });
}

fn claim(me, ports) {
    me.claims = ports;
    me.role = if ports.is_empty() { "leader" } else { "follower" };
}

// Whether arrows along these ports would go round with two neighbours, and back to me.
fn closes_a_triangle(me, ports) {
    for port in ports {
        for side in [1, -1] {
            let first = me.at(port);
            let second = me.at(port + side);
            if second == () || (port + side) % 6 in ports {
                continue;
            }
            let goes_on = (first.port - side) % 6 in first.claims;
            let comes_back = (second.port + side) % 6 in second.claims;
            if goes_on && !comes_back {
                return true;
            }
        }
    }
    false
}

/// At silence every edge is an arrow.
fn finally_all_arrows(world) {
    for particle in world.particles {
        for port in particle.ports {
            let other = particle.at(port);
            if (port in particle.claims) == (other.port in other.claims) {
                return false;
            }
        }
    }
    true
}

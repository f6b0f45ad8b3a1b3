//! A tree spreads from the seed, and each particle hangs from the first neighbour to invite it.

const NEEDS = ["seed"];
const GOAL = "one leader";
const STATE = #{ role: "undecided", parent: () };

/// The seed knows that it is special. It leads, and invites all round it.
fn wake(me) {
    if me.is_seed {
        me.role = "leader";
        invite(me);
    }
}

/// A particle accepts its first invitation, and passes it on. It ignores any later one.
fn receive(me, message) {
    if me.role == "undecided" {
        me.role = "follower";
        me.parent = message.port;
        invite(me);
    }
}

fn invite(me) {
    for port in me.ports {
        if port != me.parent {
            me.send(port, "invite");
        }
    }
}

/// No two particles are each other's parent.
fn each_no_loop(particle) {
    if particle.parent == () {
        return true;
    }
    let parent = particle.at(particle.parent);
    parent.parent != parent.port
}

/// At silence nobody is left out.
fn finally_all_joined(world) {
    for particle in world.particles {
        if particle.role == "undecided" {
            return false;
        }
    }
    true
}

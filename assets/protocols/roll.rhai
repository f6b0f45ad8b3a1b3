//! The shape rolls to the East for as long as it can, and never falls apart.

const NEEDS = ["common direction", "movement", "memory", "sequential"];
const GOAL = "none";
const STATE = #{};

// East, and the two ports beside it. With no common chirality, 1 may be above or below.
const FORWARD = [0, 1, 5];

fn act(me) {
    if me.tail == () {
        step_out(me);
    } else {
        follow(me);
    }
}

/// A particle that its neighbours can spare expands forwards, keeping close to one of them.
fn step_out(me) {
    if !is_arc(me.ports) {
        return;
    }
    for port in me.ports {
        if me.at(port).tail != () {
            return;
        }
    }
    for port in FORWARD {
        let has_hold = me.at(port + 1) != () || me.at(port - 1) != ();
        if me.is_free(port) && has_hold {
            me.expand(port);
            return;
        }
    }
}

/// It gives up its tail if all round that, its own head included, touch each other.
fn follow(me) {
    let head = me.tail + 3;
    if is_arc(me.tail_ports + [head]) {
        me.contract_to_head();
    }
}

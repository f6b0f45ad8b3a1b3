const NEEDS = ["seed", "common direction", "common chirality", "memory", "movement", "sequential"];
const STATE = #{ role: "undecided", parent: (), is_bent: true };

fn wake(me) {
    if me.is_seed { me.role = "leader"; }
}

fn act(me) {
    me.is_bent = is_bent(me);
    if me.role == "undecided" {
        join(me);
    } else if me.tail != () {
        follow(me);
    } else if me.role == "leader" {
        lead(me);
    }
}

fn join(me) {
    for port in me.ports {
        if me.at(port).role != "undecided" && !me.is_seed {
            me.role = "follower";
            me.parent = port;
            return;
        }
    }
}

fn is_bent(me) {
    for port in me.ports {
        if port % 3 != 0 { return true; }
    }
    let west = me.at(3);
    west != () && west.is_bent
}

fn lead(me) {
    let east = me.at(0);
    if east == () {
        if me.is_bent && is_settled(me) { me.expand(0); }
    } else if east.tail == () {
        east.role = "leader";
        east.parent = ();
        me.role = "follower";
        me.parent = 0;
    }
}

fn is_settled(me) {
    for port in me.ports {
        if me.at(port).role == "undecided" || me.at(port).tail != () { return false; }
    }
    true
}

fn follow(me) {
    let child = ();
    for port in me.tail_ports {
        let other = me.at_tail(port);
        if other.role == "undecided" { return; }
        if !other.is_tail && other.parent == other.port { child = port; }
    }
    if child == () {
        me.contract_to_head();
    } else if me.at_tail(child).tail == () {
        me.at_tail(child).parent = (me.tail + 3) % 6;
        me.pull(child);
    }
}

const NEEDS = ["seed"];
const STATE = #{ role: "undecided", parent: (), heard: 0 };

fn wake(me) {
    if me.is_seed {
        me.role = "root";
        invite(me);
        answer_if_done(me);
    }
}

fn receive(me, message) {
    if me.role == "undecided" {
        me.role = "follower";
        me.parent = message.port;
        invite(me);
    }
    me.heard += 1;
    answer_if_done(me);
}

fn invite(me) {
    for port in me.ports {
        if port != me.parent { me.send(port, "call"); }
    }
}

fn answer_if_done(me) {
    if me.heard == me.ports.len() {
        if me.is_seed { me.role = "leader"; } else { me.send(me.parent, "call"); }
    }
}

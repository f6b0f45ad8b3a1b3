const NEEDS = ["common direction"];
const STATE = #{ same: [(), (), (), (), (), ()] };

fn wake(me) {
    for port in me.ports { me.send(port, "hello"); }
}

fn receive(me, message) {
    if message.port % 3 != 0 {
        me.same[message.port] = message.sender_port == (message.port + 3) % 6;
    }
}

const NEEDS = ["no holes", "memory", "sequential"];
const STATE = #{ role: "candidate" };

fn act(me) {
    if me.role != "candidate" { return; }
    let rivals = [];
    for port in me.ports {
        if me.at(port).role == "candidate" { rivals.push(port); }
    }
    if rivals.is_empty() {
        me.role = "leader";
    } else if is_arc(rivals) {
        me.role = "withdrawn";
    }
}

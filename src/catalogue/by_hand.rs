//! Moving by hand: its description.

use crate::{
    observe::{Algorithm, Description, Plain},
    protocol::{
        Moving,
        by_hand::{ByHand, Order},
    },
};

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        is_by_hand: true,
        ..Description::of_moving(name, &ByHand)
    };
    Algorithm::mobile::<_, Plain>(description, [], |_| {
        Moving::new(ByHand, &[]).taking_orders(Order)
    })
}

//! An analyzer's task: lists the shapes of a connection, and counts its orders by type.
//!
//! Standard input has the `orderData` of one update on each line, in hex.
//!
//! ```sh
//! echo 3600000000091677030004000dff00000103000a05 | cargo run --example list_shapes
//! ```

use std::collections::BTreeMap;
use std::error::Error;
use std::io;

use rdp_delta_pts::order::Decoder;

fn main() -> Result<(), Box<dyn Error>> {
    let mut decoder = Decoder::new();
    let mut counts = BTreeMap::new();
    for (line, number) in io::stdin().lines().zip(1..) {
        let update = hex::decode(line?.replace(char::is_whitespace, ""))?;
        for order in decoder.orders(&update) {
            let order = order.map_err(|error| format!("update {number}: {error}"))?;
            *counts.entry(order.type_name()).or_insert(0) += 1;
            if let Some(shape) = &order.shape {
                print!("update {number}: {}", order.type_name());
                for vertex in [shape.start()].into_iter().chain(shape.points()) {
                    print!(" {},{}", vertex.x, vertex.y);
                }
                println!();
            }
        }
    }
    for (name, count) in counts {
        println!("{count:8} {name}");
    }
    Ok(())
}

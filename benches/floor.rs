//! How long the parsers alone take to pass over a file, on one thread: the floor under any check of it.

use std::hint::black_box;
use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a JSON or YAML file")?;
    let text = std::fs::read_to_string(&path)?;
    let mut times: Vec<f64> = Vec::new();
    for _ in 0..9 {
        let start = Instant::now();
        if path.ends_with(".json") {
            let mut parser = jiter::Jiter::new(text.as_bytes());
            parser.next_skip().map_err(|error| error.to_string())?;
        } else {
            for event in granit_parser::Parser::new_from_str(&text) {
                black_box(event?);
            }
        }
        times.push(start.elapsed().as_secs_f64() * 1000.0);
    }
    times.sort_by(f64::total_cmp);
    println!("{:.1}", times[times.len() / 2]);
    Ok(())
}

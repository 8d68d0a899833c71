//! A made-up log of the shop's server, in a format that gramz has no grammar for.

use std::fmt::Write;

use crate::sample::Random;

const PAGES: [&str; 5] = ["/", "/cart", "/checkout", "/search", "/account"];
const CARRIERS: [&str; 3] = ["post", "courier", "freight"];

/// At least `length` bytes of whole entries. The same length gives the same text.
pub fn generate(length: usize) -> String {
    let (mut random, mut log) = (Random(6), String::new());
    let (mut clock, mut order) = (0, 1000);
    while log.len() < length {
        clock += random.below(400);
        let (day, hour, minute) = (clock / 86_400_000 % 28 + 1, clock / 3_600_000 % 24, clock / 60_000 % 60);
        let time = format!("2026-03-{day:02} {hour:02}:{minute:02}:{:02}.{:03}", clock / 1000 % 60, clock % 1000);
        let (user, worker, took) = (random.below(30) * random.below(30), random.below(4) + 1, random.below(90) + 3);
        let client = format!("user=u{user} client=10.{}.{}.{}", user % 3, user * 7 % 251, user * 31 % 253);
        let rest = match random.below(100) {
            0..60 => {
                let page = random.below(PAGES.len());
                let (path, bytes) = (PAGES[page], 900 + 1371 * page);
                format!("INFO  [http-{worker}] shop.web: served {path} took={took} {client} bytes={bytes}")
            }
            60..80 => {
                order += 1;
                format!("INFO  [http-{worker}] shop.orders: order placed order={order} {client} items={}", took % 5 + 1)
            }
            80..94 => {
                let (carrier, order) = (CARRIERS[user % 3], order - random.below(9));
                format!("DEBUG [mailer] shop.shipping: label printed for the {carrier} order={order}")
            }
            94..99 => format!("WARN  [pool] shop.db: slow query took={} table=orders", took * 20),
            _ => format!(
                "ERROR [http-{worker}] shop.pay: card refused order={order} {client} reason=\"no funds\"\n\
                 \tat shop.pay.Gateway.charge(Gateway.java:88)\n\tat shop.web.Checkout.post(Checkout.java:41)"
            ),
        };
        let _ = writeln!(log, "{time} {rest}");
    }
    log
}

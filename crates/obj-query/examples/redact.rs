//! Reads an API payload, lists some of it, and hides its secrets without disturbing the rest.

use obj_query::Query;
use obj_text::Document;

const PAYLOAD: &str = r#"{
  "users": [
    {"name": "Ada", "balance": 1250.00, "password": "hunter2"}, // the first customer
    {"name": "Lin", "balance": 0.10, "login": {"token": {"id": 7, "secret": "s3"}}}
  ]
}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let doc = Document::parse(PAYLOAD)?;

    Query::parse("$.users[?@.balance > 1000].name")?.for_each(doc.root(), |name| {
        println!("{} is {}", name.path(), name.value());
    })?;

    let (redacted, count) = Query::parse("$..['password', 'token']")?.set_in_text(&doc, "***")?;
    println!("{count} secrets hidden:\n{redacted}");
    Ok(())
}

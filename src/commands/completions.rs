use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use crate::context::{Context, Exit};

/// Print the script that makes a shell complete commands and flags
#[derive(clap::Args)]
pub struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut crate::Program::command(),
            "jointbase",
            &mut script,
        );
        let script = String::from_utf8(script)?;
        context.show(&json!({ "content": script }), |_| script.clone())
    }
}

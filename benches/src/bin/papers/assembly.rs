//! Reads the GNU-style assembly of x86 and ARM compilers.

use std::collections::{HashMap, HashSet};

pub struct Program {
    /// The number of each instruction's operation, in runs that start at a target of a branch or call.
    pub operations: Vec<Vec<u32>>,
    /// The number of each instruction, operands and all. These runs also end after a branch.
    pub basic_blocks: Vec<Vec<u32>>,
}

fn is_branch(operation: &str) -> bool {
    let is_arm = matches!(operation, "b" | "bl" | "blr" | "br" | "cbz" | "cbnz" | "tbz" | "tbnz");
    is_arm || ["j", "call", "ret", "b."].iter().any(|start| operation.starts_with(start))
}

fn number<'a>(numbers: &mut HashMap<&'a str, u32>, text: &'a str) -> u32 {
    let next = numbers.len() as u32;
    *numbers.entry(text).or_insert(next)
}

impl Program {
    pub fn read(text: &str) -> Self {
        let lines = text.lines().map(str::trim).filter(|line| !line.starts_with(['#', ';', '/']));
        let lines = lines.filter_map(|line| Some((line.split_whitespace().next()?, line)));
        // Compilers also set local labels for unwinding and debugging, which no instruction or jump table names.
        let names_targets = |(first, _): &(&str, &str)| !first.starts_with('.') || matches!(*first, ".long" | ".quad");
        let words =
            |(_, line): (_, _)| str::split(line, |it: char| !it.is_alphanumeric() && !"._".contains(it)).skip(1);
        let targets: HashSet<&str> = lines.clone().filter(names_targets).flat_map(words).collect();

        let (mut operations, mut basic_blocks) = (vec![Vec::new()], vec![Vec::new()]);
        let (mut operation_numbers, mut instruction_numbers) = (HashMap::new(), HashMap::new());
        for (first, line) in lines {
            if let Some(label) = first.strip_suffix(':') {
                if !label.trim_start_matches('.').starts_with('L') || targets.contains(label) {
                    operations.push(Vec::new());
                    basic_blocks.push(Vec::new());
                }
            } else if let (false, Some(run), Some(block)) =
                (first.starts_with('.'), operations.last_mut(), basic_blocks.last_mut())
            {
                run.push(number(&mut operation_numbers, first));
                block.push(number(&mut instruction_numbers, line));
                basic_blocks.extend(is_branch(first).then(Vec::new));
            }
        }
        operations.retain(|run| !run.is_empty());
        basic_blocks.retain(|block| !block.is_empty());
        Self { operations, basic_blocks }
    }
}

#[test]
fn targets_start_runs_and_branches_end_blocks() {
    let text =
        "\t.text\nf:\n\tmovl $1, %eax\n.Ltmp0:\n\tmovl $2, %eax\n\tje .L2\n# note\n\tmovl $1, %eax\n.L2:\n\tret\n";
    let program = Program::read(text);
    assert_eq!(program.operations, [vec![0, 0, 1, 0], vec![2]]);
    assert_eq!(program.basic_blocks, [vec![0, 1, 2], vec![0], vec![3]]);
}

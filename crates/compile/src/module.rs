//! The module around a compiled function.

use bionomic_core::machine::{Binary, Operation, Program, Unary};
use wasm_encoder::{
    CodeSection, EntityType, ExportKind, ExportSection, Function, FunctionSection, ImportSection, MemArg,
    MemArgTarget, MemoryType, Module, TypeSection, ValType,
};

use crate::calls;

/// A list: the memory, and then each of the [`calls`].
pub const HOST: &str = "host";
pub const ENTRY: &str = "run";

pub fn around(function: &Function) -> Vec<u8> {
    let mut types = TypeSection::new();
    types.ty().function([ValType::I32; 2], []);
    types.ty().function([ValType::F64], [ValType::F64]);
    types.ty().function([ValType::F64; 2], [ValType::F64]);
    let mut imports = ImportSection::new();
    let memory =
        MemoryType { minimum: 0, maximum: None, memory64: false, shared: false, page_size_log2: None };
    imports.import(HOST, "0", memory);
    for index in 0..calls::COUNT {
        imports.import(
            HOST,
            &(index + 1).to_string(),
            EntityType::Function(if index < calls::OF_ONE { 1 } else { 2 }),
        );
    }
    let mut module = Module::new();
    module
        .section(&types)
        .section(&imports)
        .section(FunctionSection::new().function(0))
        .section(ExportSection::new().export(ENTRY, ExportKind::Func, calls::COUNT as u32))
        .section(CodeSection::new().function(function));
    module.finish()
}

/// So many numbers on from an address.
pub fn at(numbers: usize) -> MemArg {
    MemArg { offset: 8 * numbers as u64, align: 3, target: MemArgTarget::Memory(0), ordering: None }
}

/// For each slot, the step that sets it. Any other is read from memory.
pub fn setters(program: Program) -> Vec<Option<u32>> {
    let mut setters = vec![None; program.slots];
    for (index, step) in program.steps.iter().enumerate() {
        setters[step.target as usize] = Some(index as u32);
    }
    setters
}

/// An operation as the interpreter does it: its operands, and then each of these in turn on the top of the stack.
pub fn parts(operation: Operation) -> (Vec<u32>, Vec<Part>) {
    use Binary::{Add, Divide, Multiply, Subtract};
    let fused =
        |operands: [u32; 3], last| (operands.to_vec(), vec![Part::Binary(Multiply), Part::Binary(last)]);
    let plain = |a, b, operator| (vec![a, b], vec![Part::Binary(operator)]);
    match operation {
        Operation::Add(a, b) => plain(a, b, Add),
        Operation::Subtract(a, b) => plain(a, b, Subtract),
        Operation::Multiply(a, b) => plain(a, b, Multiply),
        Operation::Divide(a, b) => plain(a, b, Divide),
        Operation::Binary(operator, a, b) => plain(a, b, operator),
        Operation::PlusProduct(a, b, c) => fused([a, b, c], Add),
        Operation::MinusProduct(a, b, c) => fused([a, b, c], Subtract),
        Operation::TimesProduct(a, b, c) => fused([a, b, c], Multiply),
        Operation::Unary(operator, a) => (vec![a], vec![Part::Unary(operator)]),
        Operation::Select(a, b, c) => (vec![a, b, c], vec![Part::Select]),
    }
}

#[derive(Clone, Copy)]
pub enum Part {
    Unary(Unary),
    Binary(Binary),
    Select,
}

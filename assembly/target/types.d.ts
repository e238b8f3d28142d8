// AssemblyScript's number types, as JavaScript has them. They exist only for the type checker.
type bool = boolean;
type i32 = number;
type f64 = number;

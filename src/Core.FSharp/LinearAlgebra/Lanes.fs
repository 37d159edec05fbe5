namespace RadarClutter.Core

#nowarn "3535"

open System.Numerics
open System.Runtime.Intrinsics

/// A SIMD register of doubles. Kernels are written once over it, with one independent problem in each lane.
/// A mask has all bits set in the lanes where it holds.
type internal ILanes<'V when 'V :> ILanes<'V>> =
    inherit IAdditionOperators<'V, 'V, 'V>
    inherit ISubtractionOperators<'V, 'V, 'V>
    inherit IMultiplyOperators<'V, 'V, 'V>
    inherit IDivisionOperators<'V, 'V, 'V>
    inherit IUnaryNegationOperators<'V, 'V>
    inherit IBitwiseOperators<'V, 'V, 'V>
    static abstract Count: int
    /// The same value in every lane.
    static abstract All: float -> 'V
    /// a·b + c, fused where the processor can.
    static abstract MulAdd: 'V * 'V * 'V -> 'V
    static abstract Sqrt: 'V -> 'V
    static abstract Log: 'V -> 'V
    static abstract Abs: 'V -> 'V
    /// What `Max` and `Min` make of a NaN depends on the processor.
    static abstract Max: 'V * 'V -> 'V
    static abstract Min: 'V * 'V -> 'V
    /// The mask of a < b, which does not hold for a NaN.
    static abstract Less: 'V * 'V -> 'V
    /// The second argument where the mask holds, and the third elsewhere.
    static abstract Select: 'V * 'V * 'V -> 'V
    /// Whether the mask holds in some lane.
    static abstract Any: 'V -> bool

/// The constraints on a kernel's lane type.
type internal Lanes<'V when 'V: unmanaged and 'V: struct and 'V :> ILanes<'V>> = 'V

/// The runtime's own width, which works on any processor: four lanes with AVX2, and two with SSE2 or NEON.
[<Struct; NoEquality; NoComparison>]
type internal NativeLanes(value: Vector<float>) =
    member _.Value: Vector<float> = value

    interface ILanes<NativeLanes> with
        static member Count: int = Vector<float>.Count
        static member All(x: float) : NativeLanes = NativeLanes(Vector.Create<float> x)
        static member (+)(a: NativeLanes, b: NativeLanes) : NativeLanes = NativeLanes(a.Value + b.Value)
        static member (-)(a: NativeLanes, b: NativeLanes) : NativeLanes = NativeLanes(a.Value - b.Value)
        static member (*)(a: NativeLanes, b: NativeLanes) : NativeLanes = NativeLanes(a.Value * b.Value)
        static member (/)(a: NativeLanes, b: NativeLanes) : NativeLanes = NativeLanes(a.Value / b.Value)
        static member (~-)(a: NativeLanes) : NativeLanes = NativeLanes(-a.Value)

        static member (&&&)(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.BitwiseAnd(a.Value, b.Value))

        static member (|||)(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.BitwiseOr(a.Value, b.Value))

        static member (^^^)(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.Xor(a.Value, b.Value))

        static member op_OnesComplement(a: NativeLanes) : NativeLanes =
            NativeLanes(Vector.OnesComplement a.Value)

        static member MulAdd(a: NativeLanes, b: NativeLanes, c: NativeLanes) : NativeLanes =
            NativeLanes(Vector.MultiplyAddEstimate(a.Value, b.Value, c.Value))

        static member Sqrt(a: NativeLanes) : NativeLanes = NativeLanes(Vector.SquareRoot a.Value)
        static member Log(a: NativeLanes) : NativeLanes = NativeLanes(Vector.Log a.Value)
        static member Abs(a: NativeLanes) : NativeLanes = NativeLanes(Vector.Abs a.Value)

        static member Max(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.MaxNative(a.Value, b.Value))

        static member Min(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.MinNative(a.Value, b.Value))

        static member Less(a: NativeLanes, b: NativeLanes) : NativeLanes =
            NativeLanes(Vector.LessThan<float>(a.Value, b.Value))

        static member Select(a: NativeLanes, b: NativeLanes, c: NativeLanes) : NativeLanes =
            NativeLanes(Vector.ConditionalSelect<float>(a.Value, b.Value, c.Value))

        static member Any(mask: NativeLanes) : bool =
            not (Vector.EqualsAll(Vector.AsVectorInt64 mask.Value, Vector<int64>.Zero))

/// Eight lanes. The runtime keeps its own width at four even where AVX-512 is accelerated.
[<Struct; NoEquality; NoComparison>]
type internal WideLanes(value: Vector512<float>) =
    member _.Value: Vector512<float> = value

    interface ILanes<WideLanes> with
        static member Count: int = Vector512<float>.Count
        static member All(x: float) : WideLanes = WideLanes(Vector512.Create<float> x)
        static member (+)(a: WideLanes, b: WideLanes) : WideLanes = WideLanes(a.Value + b.Value)
        static member (-)(a: WideLanes, b: WideLanes) : WideLanes = WideLanes(a.Value - b.Value)
        static member (*)(a: WideLanes, b: WideLanes) : WideLanes = WideLanes(a.Value * b.Value)
        static member (/)(a: WideLanes, b: WideLanes) : WideLanes = WideLanes(a.Value / b.Value)
        static member (~-)(a: WideLanes) : WideLanes = WideLanes(-a.Value)

        static member (&&&)(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.BitwiseAnd(a.Value, b.Value))

        static member (|||)(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.BitwiseOr(a.Value, b.Value))

        static member (^^^)(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.Xor(a.Value, b.Value))

        static member op_OnesComplement(a: WideLanes) : WideLanes =
            WideLanes(Vector512.OnesComplement a.Value)

        static member MulAdd(a: WideLanes, b: WideLanes, c: WideLanes) : WideLanes =
            WideLanes(Vector512.MultiplyAddEstimate(a.Value, b.Value, c.Value))

        static member Sqrt(a: WideLanes) : WideLanes = WideLanes(Vector512.Sqrt a.Value)
        static member Log(a: WideLanes) : WideLanes = WideLanes(Vector512.Log a.Value)
        static member Abs(a: WideLanes) : WideLanes = WideLanes(Vector512.Abs a.Value)

        static member Max(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.MaxNative(a.Value, b.Value))

        static member Min(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.MinNative(a.Value, b.Value))

        static member Less(a: WideLanes, b: WideLanes) : WideLanes =
            WideLanes(Vector512.LessThan<float>(a.Value, b.Value))

        static member Select(a: WideLanes, b: WideLanes, c: WideLanes) : WideLanes =
            WideLanes(Vector512.ConditionalSelect<float>(a.Value, b.Value, c.Value))

        static member Any(mask: WideLanes) : bool =
            not (Vector512.EqualsAll(Vector512.AsInt64 mask.Value, Vector512<int64>.Zero))

/// The usual operators, resolved through the generic-math interfaces, which integers and floats also have. The built-in
/// ones would force every kernel to be `inline`.
module internal LaneOperators =
    let inline (+) (a: 'T :> IAdditionOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_Addition (a, b)
    let inline (-) (a: 'T :> ISubtractionOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_Subtraction (a, b)
    let inline (*) (a: 'T :> IMultiplyOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_Multiply (a, b)
    let inline (/) (a: 'T :> IDivisionOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_Division (a, b)
    let inline (&&&) (a: 'T :> IBitwiseOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_BitwiseAnd (a, b)
    let inline (|||) (a: 'T :> IBitwiseOperators<'T, 'T, 'T>) (b: 'T) : 'T = 'T.op_BitwiseOr (a, b)

namespace RadarClutter.Core

#nowarn "9"

open System
open Microsoft.FSharp.NativeInterop

/// An array in arena memory, with checked indices. It lives until the frame that it was taken from is disposed.
[<Struct; NoEquality; NoComparison>]
type internal Scratch<'T when 'T: unmanaged>(start: nativeptr<'T>, length: int) =
    static member private Outside(index: int) : unit =
        raise (ArgumentOutOfRangeException(nameof index, index, "The index is outside a working array."))

    member _.Length: int = length

    member _.Span: Span<'T> = spanOf start length

    member _.Item
        with get (index: int): byref<'T> =
            if uint32 index >= uint32 length then
                Scratch<'T>.Outside index

            NativePtr.toByRef (start +> index)

    /// The address of an element, for a loop that checks no indices.
    member _.At(index: int) : nativeptr<'T> = start +> index

    /// The elements from `first` up to `stop`.
    member this.Slice(first: int, stop: int) : Scratch<'T> =
        Scratch(start +> first, this.Span.Slice(first, stop - first).Length)

    /// The first elements.
    member _.Truncate(count: int) : Scratch<'T> = Scratch(start, min length count)

module internal Scratch =
    /// Zeros. Each stage of work on a long profile starts with a long array, so that is where the token is seen.
    let create<'T when 'T: unmanaged> (frame: Frame) (length: int) : Scratch<'T> =
        if length > 10000 then
            Cancellation.Check()

        let scratch = Scratch(frame.Take<'T> length, length)
        scratch.Span.Clear()
        scratch

    let ofSpan<'T when 'T: unmanaged> (frame: Frame) (values: ReadOnlySpan<'T>) : Scratch<'T> =
        let scratch = Scratch(frame.Take<'T> values.Length, values.Length)
        values.CopyTo scratch.Span
        scratch

    let copy<'T when 'T: unmanaged> (frame: Frame) (values: Scratch<'T>) : Scratch<'T> =
        ofSpan frame (Span.op_Implicit values.Span)

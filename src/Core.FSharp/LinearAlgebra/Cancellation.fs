namespace RadarClutter.Core

open System
open System.Threading

/// The token of the call that this thread is working on. Kernels look at it in their outer loops, so that a long call
/// stops within milliseconds, and none of them has to pass a token on.
[<AbstractClass; Sealed>]
type internal Cancellation =
    [<ThreadStatic; DefaultValue>]
    static val mutable private token: CancellationToken

    /// Raises `OperationCanceledException` if the thread's call has been cancelled.
    static member Check() : unit =
        Cancellation.token.ThrowIfCancellationRequested()

    /// Makes this the thread's token, and returns the one that it replaces.
    static member Exchange(token: CancellationToken) : CancellationToken =
        let outer = Cancellation.token
        Cancellation.token <- token
        outer

module internal Cancellable =
    /// Does the work on this thread, with every kernel watching the token. One that cannot be cancelled leaves an
    /// outer call's token in force.
    let inline run (token: CancellationToken) ([<InlineIfLambda>] work: unit -> 'T) : 'T =
        if token.CanBeCanceled then
            token.ThrowIfCancellationRequested()
            let outer = Cancellation.Exchange token

            try
                work ()
            finally
                Cancellation.Exchange outer |> ignore
        else
            work ()

/// Has the kernels watch a token until it is disposed, where a span keeps `Cancellable.run` from being used.
[<Struct; NoEquality; NoComparison>]
type internal CancellationScope private (outer: CancellationToken, isOpen: bool) =
    new(token: CancellationToken) =
        token.ThrowIfCancellationRequested()

        new CancellationScope(
            (if token.CanBeCanceled then
                 Cancellation.Exchange token
             else
                 token),
            token.CanBeCanceled
        )

    interface IDisposable with
        member _.Dispose() : unit =
            if isOpen then
                Cancellation.Exchange outer |> ignore

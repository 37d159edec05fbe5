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

/// Runs independent trials on all cores. A trial takes its randomness from a seed and its own number, as
/// `Scenario.simulate seed trial` does, so the results are the same on any number of threads.
module RadarClutter.MonteCarlo.Trials

open System
open System.Threading.Tasks
open RadarClutter.Core

let private forEach (count: int) (work: int -> unit) : unit =
    // Without a limit the thread pool takes long trials for blocked ones, and adds threads without end.
    let options = ParallelOptions(MaxDegreeOfParallelism = Environment.ProcessorCount)
    Parallel.For(0, count, options, work) |> ignore

/// For the core's curves.
let plan (trials: int) (seed: int64) : TrialPlan =
    { TrialPlan.create trials seed with
        ForEach = forEach
    }

/// The outcomes of trials 0 to `trials` − 1, in that order.
let run (trials: int) (trial: int -> 'T) : 'T[] =
    let outcomes = Array.zeroCreate trials
    forEach trials (fun index -> outcomes[index] <- trial index)
    outcomes

/// How often a trial succeeds.
let proportion (trials: int) (succeeds: int -> bool) : Estimate =
    run trials succeeds |> Estimate.share id

/// A seed for one named experiment, so that its draws do not depend on which others run. The hash is FNV-1a.
let seedFor (seed: int64) (name: string) : int64 =
    name
    |> Seq.fold (fun hash letter -> (hash ^^^ int64 letter) * 0x100000001B3L) (0xCBF29CE484222325L + seed)

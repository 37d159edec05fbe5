/// Tells the targets in one cell from their sidelobes in other bins. The strongest return is fitted between the bins
/// and taken out of the whitened cell; a bin is another target only if it still stands out then.
module internal RadarClutter.Core.Peaks

open System.Numerics
open RadarClutter.Core.BetweenBins

/// The weakest second target in a cell, as a share of the first. Errors of calibration leave about this much, and more
/// is left where the shape between the bins is not known.
let private faintest (bank: SteeringBank) : float =
    if bank.Frequencies.Length + bank.Angles.Length > 0 then
        0.01
    else
        0.1

let private mostInCell: int = 4

/// What is left of a whitened cell when a peak is taken out.
let private without (whitening: Whitening) (peak: Peak) (white: Complex[]) : Complex[] =
    let vector = whiten whitening peak.Vector
    let amplitude = dot vector white / max 1e-290 (dot vector vector).Real
    Array.map2 (fun (x: Complex) v -> x - amplitude * v) white vector

/// A detection, with its whitened vector and the SINR that a unit of whitened energy along that is worth.
[<NoEquality; NoComparison>]
type private Candidate =
    {
        Test: CellTest
        Vector: Complex[]
        Gain: float
    }

let private candidates
    (bank: SteeringBank)
    (whitening: Whitening)
    (tested: Complex[])
    (tests: CellTest[])
    : Candidate[] =
    tests
    |> Array.map (fun test ->
        let vector = whiten whitening bank.Vectors[test.Bin]

        {
            Test = test
            Vector = vector
            Gain = test.Sinr / max 1e-290 (along vector tested)
        })

/// The strongest peak, and those that stand out of what it leaves.
let private withOthers
    (setup: TestSetup)
    (whitening: Whitening)
    (bins: Candidate[])
    (first: Peak)
    (rest: Complex[])
    : Peak list =
    let floor = max (-log setup.Rate) (faintest setup.Bank * first.Sinr)
    let mutable found, left, more = [ first ], rest, true

    while more && found.Length < mostInCell do
        let cell = left

        let remaining (bin: Candidate) =
            min bin.Test.Sinr (bin.Gain * along bin.Vector cell)

        let strongest = Array.maxBy remaining bins
        more <- remaining strongest >= floor

        if more then
            let fit = near setup.Bank whitening left strongest.Test.Bin
            found <- peak setup.Bank first.Cell (strongest.Gain * fit.Energy) fit :: found
            left <- without whitening found.Head left

    found

let private separate (setup: TestSetup) (whitening: Whitening) (known: Peak option) (tests: CellTest[]) : Peak list =
    let bank, samples = setup.Bank, setup.Snapshot tests[0].Cell
    let white = whiten whitening samples

    match known with
    | Some first ->
        let rest = without whitening first white
        let others = tests |> Array.filter (fun test -> test.Bin <> first.Bin)
        withOthers setup whitening (candidates bank whitening rest others) first rest
    | None ->
        let bins = candidates bank whitening white tests
        let strongest = bins |> Array.maxBy _.Test.Sinr
        let fit = anywhere bank whitening samples white strongest.Test.Bin
        let first = peak bank tests[0].Cell (strongest.Gain * fit.Energy) fit

        if tests.Length = 1 then
            [ first ]
        else
            withOthers setup whitening bins first (without whitening first white)

/// Adds the peaks among the tally's detections from `first` on, which are those of one cell. If the strongest is known,
/// the other bins were tested without it.
let add (setup: TestSetup) (whitening: Whitening) (known: Peak option) (first: int) : unit =
    let tally = setup.Tally

    let tests =
        tally.Detections.GetRange(first, tally.Detections.Count - first).ToArray()

    match known with
    | Some only when tests.Length = 1 -> tally.Peaks.Add only
    | None when setup.Bank.Count = 1 -> tally.Peaks.Add(peak setup.Bank tests[0].Cell tests[0].Sinr (atBin 0))
    | _ -> tally.Peaks.AddRange(separate setup whitening known tests)

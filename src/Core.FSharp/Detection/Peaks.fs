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

let private separate (setup: TestSetup) (whitening: Whitening) (known: Peak option) (tests: CellTest[]) : Peak list =
    let bank, cell = setup.Bank, tests[0].Cell
    let samples = setup.Snapshot cell
    let white = whiten whitening samples

    let bins =
        tests |> Array.map (fun test -> test, whiten whitening bank.Vectors[test.Bin])

    let peakOf (test: CellTest, vector: Complex[]) (fit: Fit) =
        peak bank cell (test.Sinr * fit.Energy / max 1e-290 (along vector white)) fit

    let first =
        known
        |> Option.defaultWith (fun () ->
            let strongest = bins |> Array.maxBy (fun (test, _) -> test.Sinr)
            peakOf strongest (anywhere bank whitening samples white (fst strongest).Bin))

    let floor = max (-log setup.Rate) (faintest bank * first.Sinr)

    let rec next (found: Peak list) (before: Complex[]) =
        let latest = whiten whitening found.Head.Vector
        let amplitude = dot latest before / max 1e-290 (dot latest latest).Real
        let left = Array.map2 (fun (x: Complex) v -> x - amplitude * v) before latest

        let remaining (test: CellTest, vector: Complex[]) =
            test.Sinr * min 1.0 (along vector left / max 1e-290 (along vector white))

        let strongest = Array.maxBy remaining bins

        if found.Length = mostInCell || remaining strongest < floor then
            found
        else
            next (peakOf strongest (near bank whitening left (fst strongest).Bin) :: found) left

    if tests.Length = 1 then [ first ] else next [ first ] white

/// Adds the peaks among the tally's detections from `first` on, which are those of one cell. The strongest may be known.
let add (setup: TestSetup) (whitening: Whitening) (known: Peak option) (first: int) : unit =
    let tally = setup.Tally

    let tests =
        tally.Detections.GetRange(first, tally.Detections.Count - first).ToArray()

    if setup.Bank.Count = 1 && known.IsNone then
        tally.Peaks.Add(peak setup.Bank tests[0].Cell tests[0].Sinr (atBin 0))
    else
        tally.Peaks.AddRange(separate setup whitening known tests)

/// Scenes, detectors and counts that the tests of detection share.
module RadarClutter.Core.Tests.DetectorCases

open System
open System.Numerics
open Expecto
open RadarClutter.Core

let plain = DopplerScene.plain

let target cell frequency sinrDb : DopplerTarget =
    {
        Cells = { Start = cell; End = cell + 1 }
        Frequency = frequency
        Strength = TargetStrength.SinrDb sinrDb
    }

let look number scene =
    DopplerScene.simulate 11L number scene |> succeed

let detector statistic rate bank =
    bank
    |> Result.bind (
        Detector.ofBank
            { Detector.defaults with
                Statistic = statistic
                FalseAlarmRate = rate
            }
    )
    |> succeed

let doppler statistic rate pulses =
    detector statistic rate (SteeringBank.ofDopplerBins pulses pulses)

let find detector profile =
    Detector.findTargets detector profile |> succeed

let unmapped detector profile =
    Detector.detect detector None profile |> succeed

let peakCells (result: DetectionResult) =
    [ for found in result.Targets -> found.PeakCell ]

/// The profile with each cell's vector changed.
let changed (change: int -> Complex[] -> Complex[]) (profile: Profile) =
    let cells =
        Array.init profile.Cells.End (fun cell -> change cell (profile.Snapshot(cell).ToArray()))

    Profile.ofSamples cells[0].Length 0 (ReadOnlySpan(Array.concat cells))
    |> succeed

/// Expects the false alarms of some looks within these multiples of the rate. Each use counts 200 or more, so that the
/// bounds lie beyond three standard errors of a true rate, even where alarms come in fours.
let expectRate (least, most) (detect: Detector -> Profile -> DetectionResult) (detector: Detector) looks scene =
    let results = Array.init looks (fun number -> detect detector (look number scene))
    let tests = float (results |> Array.sumBy _.Tested) * float detector.Bank.Count
    let expected = tests * detector.Options.FalseAlarmRate
    let ratio = float (results |> Array.sumBy _.Detections.Count) / expected
    Expect.isGreaterThan expected 200.0 "Enough cells were tested."
    Expect.isTrue (least <= ratio && ratio <= most) $"{detector} gave {ratio} times its rate."

/// The share of some looks of which something holds.
let share looks scene (holds: Profile -> bool) =
    Seq.init looks (fun number -> if holds (look number scene) then 1.0 else 0.0)
    |> Seq.average

let isDetected cell (result: DetectionResult) =
    result.Detections |> Seq.exists (fun test -> test.Cell = cell)

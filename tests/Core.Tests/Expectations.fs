/// Assertions and settings that the suites share.
[<AutoOpen>]
module RadarClutter.Core.Tests.Expectations

open Expecto
open RadarClutter.Core

/// The value of a call that must succeed.
let succeed (result: Result<'T, ClutterError>) =
    match result with
    | Ok value -> value
    | Error error -> failtest error.Message

/// Expects an error of this kind whose message holds each of the phrases.
let expectError kind phrases (result: Result<'T, ClutterError>) =
    match result with
    | Ok _ -> failtest $"Expected {kind}, but the call succeeded."
    | Error error ->
        Expect.equal error.Kind kind error.Message

        for phrase in phrases do
            Expect.stringContains error.Message phrase "The message names the cause."

let expectNear (tolerance: float) (expected: float) (actual: float) what =
    let gap = abs (actual - expected)

    if System.Double.IsNaN gap || gap > tolerance then
        failtest $"{what}: expected {expected} within {tolerance}, but got {actual}."

/// A seeded FsCheck property.
let law cases name body =
    testPropertyWithConfig
        { FsCheckConfig.defaultConfig with
            maxTest = cases
            replay = Some(1UL, 3UL, None)
        }
        name
        body

/// Three standard errors of a proportion that was counted over some trials.
let samplingError trials (proportion: float) =
    3.0 * sqrt (proportion * (1.0 - proportion) / float (trials: int))

/// The paper's models against the results of an independent NumPy implementation, in `vectors/expected.json`.
module RadarClutter.Core.Tests.VectorTests

open System
open System.IO
open System.Numerics
open System.Runtime.InteropServices
open System.Text
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open Expecto
open RadarClutter.Core

let private folder = Path.Combine(AppContext.BaseDirectory, "vectors")

/// The files are version 1 .npy arrays of complex doubles, channels x cells in row order.
let private load (name: string) =
    let bytes = File.ReadAllBytes(Path.Combine(folder, name))
    let start = 10 + int (BitConverter.ToUInt16(bytes, 8))
    let header = Encoding.ASCII.GetString(bytes, 10, start - 10)
    let shape = Regex.Match(header, @"False, 'shape': \((\d+), (\d+)\)").Groups
    let channels, cells = int shape[1].Value, int shape[2].Value

    let samples =
        MemoryMarshal.Cast<byte, Complex>(ReadOnlySpan(bytes).Slice start).ToArray()

    Array2D.init channels cells (fun channel cell -> samples[channel * cells + cell])
    |> Profile.ofArray 0
    |> succeed

let private nameOf (hypothesis: Hypothesis) =
    Regex.Replace(string hypothesis, "(?<=.)[A-Z]", "-$0").ToLowerInvariant()

let private classify (case: JsonNode) method rank =
    let classifier =
        Classifier.create
            { Options.defaults with
                Method = method
                Rank = rank
                TrainingPerSide = int case["trainingPerSide"]
            }

    let cut = case["cut"]

    Classifier.classify (succeed classifier) (load (string case["file"])) { Start = int cut[0]; End = int cut[1] }
    |> succeed

let private agrees (case: JsonNode) (expected: JsonNode) method =
    for name, criterion in
        [
            "aic", Criterion.Aic
            "gic2", Criterion.Gic 2.0
            "gic4", Criterion.Gic 4.0
            "bic", Criterion.Bic
        ] do
        let result = classify case (method criterion) (Some(int case["rank"]))
        let decisions, scores = expected["decision"], expected["scores"].AsArray()
        Expect.equal (nameOf result.Hypothesis) (string decisions[name]) $"The decision by {name}"
        Expect.equal result.Scores.Count scores.Count "The number of hypotheses"

        for score, wanted in Seq.zip result.Scores scores do
            let what = nameOf score.Hypothesis
            Expect.equal what (string wanted["hypothesis"]) "The order of the hypotheses"
            Expect.equal score.Parameters (int wanted["parameters"]) $"The parameters of {what}"
            expectNear 1e-6 (float wanted["logLikelihood"]) score.LogLikelihood what

            // A tie has no splits.
            if not (isNull wanted["splits"]) then
                Expect.sequenceEqual score.Splits (wanted["splits"].AsArray() |> Seq.map int) $"The splits of {what}"

/// `Paper`'s log-likelihoods, and its decision by AIC.
let private paperAgrees (case: JsonNode) =
    let cut, rank = case["cut"], int case["rank"]

    let window =
        load (string case["file"])
        |> Paper.ReferenceWindow.ofProfile (int case["trainingPerSide"]) 0 { Start = int cut[0]; End = int cut[1] }
        |> succeed

    let expect (expected: JsonNode) (fits: Paper.Fit list) (decision: Hypothesis) =
        let decisions = expected["decision"]
        Expect.equal (nameOf decision) (string decisions["aic"]) "The decision"

        for fit, wanted in List.zip fits (List.ofSeq (expected["scores"].AsArray())) do
            expectNear 1e-6 (float wanted["logLikelihood"]) fit.LogLikelihood (string wanted["hypothesis"])

    let printed = { Options.model1 with GainFloor = 0.0 }
    Expect.equal (Paper.RankRule.estimate Criterion.Bic window) (int case["rankByBic"]) "The rank"

    Paper.Model1.reported (Paper.Model1.classify printed window rank)
    |> expect case["model1GainFloor0"] (List.map (Paper.Model1.estimate printed window rank) Paper.Model1.hypotheses)

    Paper.Model2.reported (Paper.Model2.classify Criterion.Aic window rank)
    |> expect case["model2"] (List.map (Paper.Model2.estimate window rank) Paper.Model2.hypotheses)

let private cases =
    List.ofSeq (JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json"))).AsArray())

[<Tests>]
let paper =
    testList
        "Paper's reference vectors"
        [
            for case in cases -> test (Path.GetFileNameWithoutExtension(string case["file"])) { paperAgrees case }
        ]

let private model1 floor criterion =
    Method.Model1
        { Options.model1 with
            GainFloor = floor
            Criterion = criterion
        }

[<Tests>]
let tests =
    testList
        "Tuned reference vectors"
        [
            for case in cases do
                testList
                    (Path.GetFileNameWithoutExtension(string case["file"]))
                    [
                        test "Model 2 agrees" { agrees case case["model2"] Method.Model2 }
                        test "Model 1 agrees at gain floor 1" { agrees case case["model1GainFloor1"] (model1 1.0) }
                        test "Model 1 agrees at gain floor 0" { agrees case case["model1GainFloor0"] (model1 0.0) }
                        test "the estimated rank agrees" {
                            let result = classify case (Method.Model2 Criterion.Aic) None
                            Expect.equal result.Rank (int case["rankByBic"]) "The rank"
                        }
                    ]
        ]

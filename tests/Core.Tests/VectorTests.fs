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
            for case in JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "expected.json"))).AsArray() do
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

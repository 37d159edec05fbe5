/// A quick part of the reproduction, and the command around it.
module RadarClutter.Paper.Checks.ReproductionTests

open System.IO
open System.Xml.Linq
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests
open RadarClutter.MonteCarlo
open RadarClutter.Paper

let private findings (figure: Figure) =
    figure.Claims |> List.map (Claim.judge { Trials = 300; Seed = 1L })

let private verdicts (figure: Figure) = findings figure |> List.map _.Verdict

let private inScratch (work: string -> 'T) =
    let folder = Directory.CreateTempSubdirectory "reproduce"

    try
        work folder.FullName
    finally
        folder.Delete true

/// The exit code, the error text, and the files that the command wrote.
let private run (arguments: string) =
    inScratch (fun folder ->
        use errors = new StringWriter()

        let code =
            Program.run TextWriter.Null errors (Array.append (arguments.Split ' ') [| "--output"; folder |])

        code,
        errors.ToString(),
        Map
            [
                for file in Directory.GetFiles folder -> Path.GetFileName file, File.ReadAllText file
            ])

let private measurements =
    [
        test "the rank histograms and the convergence reproduce" {
            for figure in [ Ranks.model1; Ranks.model2; Convergence.figure ] do
                Expect.allEqual (verdicts figure) Verdict.Reproduced figure.Name
        }

        test "Model 2's null table reproduces" {
            Expect.allEqual (verdicts Decisions.model2Null) Verdict.Reproduced "The verdicts"
        }

        test "Model 1's edge errors reproduce" {
            Expect.allEqual (verdicts (EdgeErrors.figure 1)) Verdict.Reproduced "The verdicts"
        }

        test "Model 1's one-edge figures need the gain floor" {
            let stated =
                { Model1Curves.oneEdge with
                    Claims = List.take 3 Model1Curves.oneEdge.Claims
                }

            Expect.allEqual (verdicts stated) (Verdict.UnderReading [ "floor 1" ]) "The verdicts"
        }
    ]

let private statistics =
    [
        test "intervals cover the true probability about 95% of the time" {
            for probability in [ 0.02; 0.5; 0.75 ] do
                let chance successes =
                    MathNet.Numerics.Distributions.Binomial.PMF(probability, 1000, successes)

                let covers successes =
                    let estimate = Estimate.proportion successes 1000
                    estimate.Low <= probability && probability <= estimate.High

                expectNear 0.01 0.95 ([ 0..1000 ] |> List.filter covers |> List.sumBy chance) "The coverage"
        }

        test "a verdict follows from which readings agree" {
            let verdict stated counts =
                [
                    for index, count in List.indexed counts ->
                        [ $"reading {index}" ], (fun _ -> Estimate.proportion count 1000)
                ]
                |> Claim.create "" stated
                |> Claim.judge { Trials = 1000; Seed = 1L }
                |> _.Verdict

            Expect.equal
                (verdict (Stated.ProbabilityAtLeast 0.75) [ 730; 100 ])
                Verdict.Reproduced
                "Within sampling error"

            Expect.equal
                (verdict (Stated.ProbabilityAtLeast 0.75) [ 700; 990 ])
                (Verdict.UnderReading [ "reading 1" ])
                "A bound"

            Expect.equal
                (verdict (Stated.Probability 0.57) [ 510; 630 ])
                Verdict.NotReproduced
                "A value, from both sides"

            Expect.equal (verdict (Stated.ProbabilityBelow 0.9) [ 940 ]) Verdict.NotReproduced "An upper bound"
            Expect.equal (verdict (Stated.Exceeds 0.5) [ 520 ]) Verdict.NotReproduced "A comparison that is not shown"
        }

        test "a crossing is where the curve rises to 0.75 for good" {
            let crossing counts =
                Curves.crossing
                    [
                        for index, count in List.indexed counts -> 2.0 * float index, Estimate.proportion count 1000
                    ]

            let found = crossing [ 100; 800; 500; 1000 ]
            expectNear 1e-12 5.0 found.Value "After a dip"
            Expect.isTrue (found.Low < 5.0 && found.High > 5.0) "The interval surrounds it"
            Expect.equal (crossing [ 100; 900; 700 ]).Value infinity "A curve that ends below"
        }
    ]

let private command =
    [
        test "the command writes a plot and a table of each chosen figure, with Auto beside the paper's rule" {
            let code, _, files = run "--trials 10 --figures model2-null,model2-heterogeneous"
            Expect.equal code 0 "The exit code"

            Expect.equal
                (Set files.Keys)
                (Set
                    [
                        "claims.csv"
                        "claims.md"
                        "model2-null.svg"
                        "model2-null.csv"
                        "model2-heterogeneous.svg"
                        "model2-heterogeneous.csv"
                    ])
                "The files"

            let plot = (XDocument.Parse files["model2-heterogeneous.svg"]).Root.Value

            for words in [ "AIC"; "Auto"; "paper"; "(dB)" ] do
                Expect.stringContains plot words "The plot's text"

            Expect.stringContains files["model2-null.csv"] "BIC,homogeneous,10," "The table"
        }

        test "a figure depends on the seed, and not on which others are made" {
            let table arguments =
                let _, _, files = run $"--trials 50 {arguments}"
                files["model1-null-floor-0.csv"]

            Expect.equal (table "--figures null") (table "--figures model1-null") "The same seed"
            Expect.notEqual (table "--figures model1-null --seed 2") (table "--figures model1-null") "Another seed"
        }

        test "a wrong call names its fault and writes nothing" {
            for arguments, fault in
                [
                    "--trials 1", "from 10"
                    "--trials many", "many"
                    "--figures pcc", "model1-rank"
                    "--plot", "--plot"
                ] do
                let code, errors, files = run arguments
                Expect.equal (code, files.Count) (2, 0) arguments
                Expect.stringContains errors fault arguments
        }

        test "a folder that cannot be made is reported before any trial" {
            inScratch (fun folder ->
                let file = Path.Join(folder, "file")
                File.WriteAllText(file, "")
                use errors = new StringWriter()
                Expect.equal (Program.run TextWriter.Null errors [| "--output"; file |]) 1 "The exit code"
                Expect.stringContains (errors.ToString()) "--output" "The remedy")
        }
    ]

[<Tests>]
let tests = testList "reproduction" (measurements @ statistics @ command)

/// Keeps the pages tied to the code. A link whose text is in backticks names a definition in its file, and any other
/// link to a file of checks names one of that file's checks.
module RadarClutter.Paper.Checks.Links

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open RadarClutter.Paper

let private folder =
    DirectoryInfo AppContext.BaseDirectory
    |> Seq.unfold (
        Option.ofObj
        >> Option.map (fun directory -> directory.FullName, directory.Parent)
    )
    |> Seq.find (fun path -> File.Exists(Path.Join(path, "Classifier.sln")))
    |> fun root -> Path.Join(root, "paper-derivations")

let private read (page: string) =
    File.ReadAllText(Path.Join(folder, page))

let private pages =
    [ for path in Directory.GetFiles(folder, "*.md") -> Path.GetFileName path ]

let private results = $"results/{Reproduction.PageFile}"

/// The text, the file and the anchor of each link.
let private links (text: string) =
    [
        for link in Regex.Matches(text, @"\[([^\[\]]*)\]\(([^)#\s]*)#?([^)\s]*)\)") ->
            Regex.Replace(link.Groups[1].Value, @"\s+", " "), link.Groups[2].Value, link.Groups[3].Value
    ]

let private isCheck (text: string, file: string, _) =
    file.StartsWith "Checks/"
    && file.EndsWith ".fs"
    && file <> "Checks/Gaussian.fs"
    && not (text.StartsWith '`')

let private isPaper (text: string, file: string, _) =
    file.StartsWith "../src/Core.FSharp/Paper/" && text.StartsWith '`'

let private anchors (page: string) =
    [
        for heading in Regex.Matches(page, "^#+ (.*)$", RegexOptions.Multiline) ->
            Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-')
    ]

/// The name of every check that runs, with its file.
let private checks =
    [
        "Likelihoods", Likelihoods.tests
        "ParameterCounts", ParameterCounts.tests
        "Model2Estimates", Model2Estimates.tests
        "BasisEstimate", BasisEstimate.tests
        "GainEstimates", GainEstimates.tests
        "Selection", Selection.tests
        "Structures", Structures.tests
        "JointTest", JointTest.tests
        "Errata", Errata.tests
    ]
    |> List.collect (fun (file, suite) ->
        [
            for test in Test.toTestCodeList suite -> List.last test.name, $"Checks/{file}.fs"
        ])

let private expectAlive (page: string) (text: string, file: string, anchor: string) =
    let target =
        if file = "" then
            page
        else
            Path.Join(Path.GetDirectoryName page, file)

    Expect.isTrue (Path.Exists(Path.Join(folder, target))) $"{page} links to {file}, which is missing"

    if anchor <> "" then
        Expect.contains (anchors (read target)) anchor $"{page} links to a heading of {target}"

    if text.StartsWith '`' && file.EndsWith ".fs" then
        let name = text.Trim('`').Split '.' |> Array.last

        let definition =
            $@"^ {{0,4}}(let|member) (inline |private |internal |rec |\w+\.)*{name}\b"

        Expect.isTrue
            (Regex.IsMatch(read target, definition, RegexOptions.Multiline))
            $"{page} links to {text}, which {file} does not define"

[<Tests>]
let tests =
    testList
        "links"
        [
            test "every link leads to a file, heading or function that exists" {
                for page in results :: pages do
                    List.iter (expectAlive page) (links (read page))
            }

            test "the checks that the pages name are the checks that run" {
                let named =
                    pages
                    |> List.collect (read >> links)
                    |> List.filter isCheck
                    |> List.map (fun (text, file, _) -> text, file)

                Expect.equal (List.except checks named) [] "Links to checks that do not exist"
                Expect.equal (List.except named checks) [] "Checks that no page links to"
            }

            test "every step of a derivation links to Paper and to a check, and every erratum to a check" {
                for page in List.except [ "README.md"; "maps.md"; "detector.md" ] pages do
                    let steps =
                        Regex.Split(read page, "^## ", RegexOptions.Multiline)
                        |> Array.filter (fun step -> Char.IsDigit step[0])

                    Expect.isNonEmpty steps $"The numbered steps of {page}"

                    for step in steps do
                        let name = $"{page}, step {step.Split('\n')[0]}"
                        Expect.exists (links step) isCheck $"{name} needs a check"

                        if page <> "errata.md" then
                            Expect.exists (links step) isPaper $"{name} needs a function of Paper"
            }

            test "the page of results has every claim, at the paper's number of trials" {
                let page = read results
                Expect.stringContains page $"with {Experiment.PaperTrials} trials" "The trials"

                for claim in List.collect _.Claims Reproduction.figures do
                    Expect.isTrue
                        (page.Contains $"| {claim.Subject} | {Page.statedText claim.Stated} |")
                        $"Rerun the reproduction for: {claim.Subject}"
            }
        ]

/// The installed command from start to answer, against an empty .NET program. Both are built in a temporary folder.
module RadarClutter.Benchmarks.StartUp

open System
open System.Diagnostics
open System.IO

let private execute (program: string) (arguments: string list) : unit =
    use child =
        Process.Start(ProcessStartInfo(program, arguments, RedirectStandardOutput = true))

    let output = child.StandardOutput.ReadToEnd()
    child.WaitForExit()

    if child.ExitCode <> 0 then
        invalidOp $"{program} ended with code {child.ExitCode}:\n{output}"

let private repository () : string =
    DirectoryInfo AppContext.BaseDirectory
    |> List.unfold (
        Option.ofObj
        >> Option.map (fun (folder: DirectoryInfo) -> folder.FullName, folder.Parent)
    )
    |> List.tryFind (fun folder -> File.Exists(Path.Combine(folder, "Classifier.sln")))
    |> Option.defaultWith (fun () -> invalidOp "The start-up benchmark must run from a build inside the repository.")

/// Installs the command as its manual says, but into a folder.
let private install (folder: string) : string =
    let packages, tools =
        Path.Combine(folder, "packages"), Path.Combine(folder, "tools")

    execute "dotnet" [ "pack"; Path.Combine(repository (), "src", "Cli.CSharp"); "-o"; packages ]

    execute
        "dotnet"
        [
            "tool"
            "install"
            "RadarClutter.Tool"
            "--tool-path"
            tools
            "--source"
            packages
        ]

    Path.Combine(tools, "clutter")

let private buildEmpty (folder: string) : string =
    let project = Path.Combine(folder, "empty")
    execute "dotnet" [ "new"; "console"; "-o"; project; "--no-update-check" ]
    File.WriteAllText(Path.Combine(project, "Program.cs"), "return 0;")
    execute "dotnet" [ "build"; project; "-c"; "Release"; "-o"; Path.Combine(project, "out") ]
    Path.Combine(project, "out", "empty")

let run () : unit =
    let folder = Directory.CreateTempSubdirectory "clutter-start-up-"

    try
        let clutter, empty = install folder.FullName, buildEmpty folder.FullName

        let classify =
            [
                "classify"
                Path.Combine(repository (), "samples", "window.npy")
                "--method"
                "model2"
            ]

        let times =
            Timing.race
                5.0
                [
                    Timing.timed (fun () -> execute clutter classify)
                    Timing.timed (fun () -> execute empty [])
                ]

        Markdown.header [ "start to answer"; "time"; "an empty program"; "ratio" ]

        Markdown.row
            [
                "`clutter classify samples/window.npy --method model2`"
                Timing.show times[0]
                Timing.show times[1]
                Markdown.ratio times[0] times[1]
            ]
    finally
        folder.Delete true

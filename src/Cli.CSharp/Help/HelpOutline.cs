namespace RadarClutter.Cli;

/// <summary>Options under one heading, by name. A name that the command lacks is passed over.</summary>
internal sealed record OptionGroup(string Heading, string Names);

/// <summary>A call that works as it stands, without the leading <c>clutter COMMAND</c>.</summary>
internal sealed record Example(string Purpose, string Arguments);

/// <summary>The order of a command's help: the usual options, examples, and then the other options in groups.</summary>
internal sealed record HelpOutline(OptionGroup[] Groups, Example[] Examples)
{
    private const string Usual = "Usual options";
    private const string Cube = "--axes look,channel,range";

    private static OptionGroup Layout => new("Choosing the data", "--variable --axes --radar --slice --reshape --dwell --blank-invalid");

    private static OptionGroup Raw => new("Raw files and raw echoes", "--dtype --shape --offset --range-fft --matched-filter");

    private static OptionGroup Looks => new("Joining looks", "--join --memory --wrap --areas");

    private static OptionGroup Models => new("The paper's models", "--method --criterion --rho --gain-floor --sweeps --structure");

    /// <remarks>An option stands in the first group that names it. The examples read the files that those of simulate write.</remarks>
    public static HelpOutline Of(string command) => command switch
    {
        "classify" => new(
            [
                new(Usual, "--cut --axes --training-per-side --guard-per-side --false-alarm-rate --plot --json"),
                new("Testing for a target too", "--angle --frequency --steering --steering-variable --target-false-alarm-rate"),
                Layout,
                Raw,
                new("Tuning", "--clutter --neighbour-correlation --rank --threads"),
                Models,
            ],
            [
                new("Classify the middle of a profile, and draw the window", "window.npy --plot window.svg"),
                new("The same cells in every look, for a program to read", $"scan.npy {Cube} --cut 160:168 --json"),
                new("Test the cells for a target at 30 degrees as well", "window.npy --angle 30"),
                new("Use the paper's Model 2", "window.npy --method model2 --criterion bic --rank 3"),
            ]),
        "map" => new(
            [
                new(Usual, "--axes --plot --out --regions --labels --json"),
                Looks,
                Layout,
                Raw,
                new("Tuning", "--false-alarm-rate --largest-object --clutter --neighbour-correlation --rank --threads"),
                Models with { Names = $"{Models.Names} --cut-cells --training-per-side --guard-per-side" },
            ],
            [
                new("List the regions of a profile", "profile.npy"),
                new("Draw a scan, and save its map", $"scan.npy {Cube} --plot scan.svg --out scan.json"),
                new("Join forty neighbouring looks, and make a table of their areas", $"scan.npy {Cube} --slice 20:60 --join adjacent --areas areas.csv"),
            ]),
        "detect" => new(
            [
                new(Usual, "--axes --radar --moving --doppler-bins --false-alarm-rate --targets --plot --json"),
                new("Which targets of a frame", "--least-speed --gate"),
                new("Which targets of an image", "--area --size --mask"),
                new("Other steering", "--frequency --angle --elements --steering --steering-variable"),
                Looks,
                Layout,
                Raw,
                new("Tuning the detector", "--detector --training --training-per-side --guard-per-side --all-cells --threads"),
                new("The map that it trains on", "--map --edge-false-alarm-rate --largest-object --clutter --neighbour-correlation --rank"),
                Models,
            ],
            [
                new("Find targets in 16 Doppler bins, and draw them", "pulses.npy --doppler-bins 16 --plot targets.svg"),
                new("Find what moves in a frame, at every Doppler", "pulses.npy --axes pulse,range --moving --plot movers.svg"),
                new("List the ships of an image", "scan.npy --axes azimuth,channel,range --targets ships.csv"),
                new("Save the targets that an array sees in one direction", $"scan.npy {Cube} --angle -30 --targets targets.csv"),
                new("Run a classical detector on a fixed window", "pulses.npy --frequency 0.35 --detector kelly --training window"),
            ]),
        "info" => new(
            [new(Usual, "--variable --radar --json"), Layout, Raw],
            [
                new("See what a file holds, and get the command that draws it", "scan.npy"),
                new("Keep your own axes in that command", $"scan.npy {Cube}"),
            ]),
        "simulate" => new(
            [
                new(Usual, "--out --scene --looks --seed --channels --cells"),
                new("Any scene", "--edges --cnr-db --texture-shape --precision"),
                new("Windows and profiles of an array", "--angles --hypothesis --splits --cpr-db --gains --cut-cells --training-per-side --discretes --neighbour-correlation"),
                new("Pulses: the clutter", "--clutter-frequency --spectral-width --step-db --doppler-shift --decay-cells --texture-cells --texture"),
                new("Pulses: the receiver", "--range-window --oversampling"),
                new("Pulses: the targets", "--targets --target-frequency --target-db --target-sinr-db"),
            ],
            [
                new("One of the paper's windows, with an edge", "--out window.npy --hypothesis one-edge --splits 10"),
                new("A profile of three regions", "--out profile.npy --scene profile --edges 300,650 --cnr-db 30,42,25"),
                new("A scan of sea, land, rain and ships", "--out scan.npy --scene coast"),
                new("16 pulses of textured clutter, with two targets", "--out pulses.npy --scene all --channels 16 --targets 300,700 --target-sinr-db 25"),
            ]),
        _ => new([], []),
    };
}

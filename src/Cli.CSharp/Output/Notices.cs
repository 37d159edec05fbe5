namespace RadarClutter.Cli;

/// <summary>
/// The warnings and faults of a scan's looks. Each kind is printed once, and its repeats are counted at the end, so that a
/// million looks do not give a million lines. Messages that differ only in their numbers are of one kind.
/// </summary>
internal sealed class Notices(Terminal terminal, bool cube) : IDisposable
{
    private readonly HashSet<string> seen = [];
    private int warned;
    private int failed;
    private bool repeated;

    public void Warn(int look, IReadOnlyList<string> warnings)
    {
        warned += Math.Min(warnings.Count, 1);
        for (var i = 0; i < warnings.Count; i++)
        {
            if (!cube || IsNew(warnings[i]))
            {
                terminal.Warn(cube ? $"look {look}: {warnings[i]}" : warnings[i]);
            }
            else
            {
                repeated = true;
            }
        }
    }

    public void Fail(int look, string fault)
    {
        failed++;
        if (IsNew(fault))
        {
            terminal.Error($"look {look}: {fault}");
        }
    }

    public void Dispose()
    {
        if (repeated)
        {
            terminal.Warn($"{warned} looks have warnings. Each kind is shown once, and --json gives all of them.");
        }

        if (failed > 1)
        {
            terminal.Error($"{failed} looks failed. Each is reported in its place in the output.");
        }
    }

    private bool IsNew(string message)
    {
        var letters = new char[message.Length];
        var count = 0;
        foreach (var c in message)
        {
            letters[count] = c;
            count += char.IsLetter(c) ? 1 : 0;
        }

        return seen.Add(new(letters, 0, count));
    }
}

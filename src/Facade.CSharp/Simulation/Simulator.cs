namespace RadarClutter;

/// <summary>Draws radar data whose truth is known. The same seed and look give the same samples, and any others independent ones.</summary>
/// <remarks>
/// A token is seen between cells. The eigen-decomposition behind a Doppler spectrum or random gains runs to its end, which can take
/// seconds at 1024 channels, and so does each FFT of an oversampled scene.
/// </remarks>
public static class Simulator
{
    /// <summary>Draws a window: leading cells, cells under test and lagging cells, in range order from 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range, or the splits do not suit the hypothesis.</exception>
    public static RangeProfile Draw(Scenario scenario, long seed, int look = 0) => Draw(scenario, seed, look, CancellationToken.None);

    /// <summary>The same, for a scenario so large that it takes long.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static RangeProfile Draw(Scenario scenario, long seed, int look, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        return new(Core.ScenarioModule.simulateUntil(cancellationToken, seed, look, scenario.ToCore()).OrThrow());
    }

    /// <summary>Draws a range profile.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static RangeProfile Draw(Scene scene, long seed, int look = 0) => Draw(scene, seed, look, CancellationToken.None);

    /// <summary>The same, for a scene so large that it takes long.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static RangeProfile Draw(Scene scene, long seed, int look, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return new(Core.SceneModule.simulateUntil(cancellationToken, seed, look, scene.ToCore()).OrThrow());
    }

    /// <summary>Draws a pulse-Doppler look. A frozen texture is the same in all the looks of a seed.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static RangeProfile Draw(DopplerScene scene, long seed, int look = 0) => Draw(scene, seed, look, CancellationToken.None);

    /// <summary>The same, for a scene so large that it takes long.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static RangeProfile Draw(DopplerScene scene, long seed, int look, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return new(Core.DopplerSceneModule.simulateUntil(cancellationToken, seed, look, scene.ToCore()).OrThrow());
    }
}

using System.Runtime.CompilerServices;
using ArzCoSim.Estimation;
using ArzCoSim.Prediction;

namespace ArzCoSim.Control;

/// <summary>What stands round a law in one lane: the operating point before it, and the trim, limits and fade-out after.</summary>
internal sealed class LaneController(LaneField field, ControllerSettings settings)
{
    private SpeedProfile? speeds;

    public LaneView View { get; } =
        new(
            field,
            settings.Model is { IsLocal: true, Fixed: null }
                ? new LocalPoint(field, settings.OperatingPoint)
                : new UniformPoint(field, settings.OperatingPoint),
            settings
        );

    public GapProfile Profile => View.Issued;

    /// <summary>What goes to the vehicles.</summary>
    public IProfile Commands => speeds ?? (IProfile)Profile;

    /// <summary>The congested length of the lane, in nodes.</summary>
    public double CongestedNodes => View.Point.CongestedNodes;

    /// <summary>Whether any of the last profile is used.</summary>
    public bool IsEngaged { get; private set; }

    public void Observe(double accShare) => View.Point.Observe(View.AccShare = accShare);

    /// <summary>Readies the view for the law.</summary>
    public void Prepare(double time, double horizon)
    {
        (View.Time, View.Horizon, View.IsActive) = (time, horizon, !settings.Law.IsFaded || CongestedNodes > 0);
        Array.Clear(View.Output);
        if (settings.Law.IsFaded && View.IsActive)
        {
            View.Congestion.CopyTo(View.Engagement, 0);
        }
        else
        {
            Array.Fill(View.Engagement, View.IsActive ? 1 : 0);
        }
    }

    /// <summary>Makes <see cref="Profile"/> from the law's output. The trim (s) is added to every gap.</summary>
    public void Finish(double trim)
    {
        IsEngaged = View.Engagement.AsSpan().ContainsAnyExcept(0);
        RequireFinite(View.Output);
        if (settings.Law.GivesSpeeds)
        {
            (speeds ??= new SpeedProfile(Profile.Grid)).Fill(View.Output, View.Engagement);
            return;
        }

        View.Output.CopyTo(Profile.Gap, 0);
        View.Engagement.CopyTo(Profile.Engagement, 0);
        LimitProfile(settings.TimeGap + trim);
        RecordCommand(View.InFlight.Push());
    }

    /// <summary>Takes a client's gaps (s) as the profile, limited but neither trimmed nor faded.</summary>
    public void SetProfile(ReadOnlySpan<double> gaps)
    {
        gaps.CopyTo(Profile.Gap);
        Array.Fill(Profile.Engagement, 1);
        RequireFinite(gaps);
        LimitProfile(centre: 0);
        RecordCommand(View.InFlight.Push());
    }

    private void RequireFinite(ReadOnlySpan<double> output)
    {
        if (!double.IsFinite(Profile.Grid.Integrate(output)))
        {
            throw new RunFailedException(
                $"the law gave a {settings.Law.Gives!.Name} that is not a finite number at {View.Time:0.0} s."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LimitProfile(double centre)
    {
        (double min, double max) = settings.Law.IsLimited ? (settings.MinGap, settings.MaxGap) : (0, double.MaxValue);
        foreach (ref double gap in Profile.Gap.AsSpan())
        {
            gap = Bounds.Clamp(centre + gap, min, max);
        }
    }

    // A measured operating point follows the mean gap, so only the variation about it drives the errors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecordCommand(Span<double> command)
    {
        Span<double> gap = Profile.Gap,
            engagement = Profile.Engagement;
        double reference = settings.Model.Fixed is null ? View.Point.MeanOf(gap, engagement) : settings.TimeGap;
        for (int i = 0; i < command.Length; i++)
        {
            command[i] = engagement[i] * (gap[i] - reference);
        }
    }
}

using ArzCoSim.Control;

namespace ArzCoSim.Laws;

/// <summary>The PI controller with saturation (Stern et al. 2018).</summary>
/// <remarks>It takes the vehicle's own recent mean speed as its target, so it needs no desired speed.</remarks>
internal sealed class PiSaturation(double period) : ISpeedLaw
{
    public static readonly Law Law = OnBoardSpeedLaw.Declare("pi-saturation", settings => new PiSaturation(
        settings.Period
    ));

    private const double AveragingTime = 38; // s
    private const double CatchUpSpeed = 1,
        LowerDistance = 7,
        UpperDistance = 30,
        BlendWidth = 2; // m/s, m, m, m

    private readonly Queue<double> speeds = new();
    private double sum;
    private double? previous;

    public void Remember(double speed)
    {
        speeds.Enqueue(speed);
        sum += speed;
        if (speeds.Count > Math.Max(1, AveragingTime / period))
        {
            sum -= speeds.Dequeue();
        }
    }

    public double Command(double distance, double speed, double leaderSpeed, double trafficSpeed)
    {
        double target =
            (sum / speeds.Count)
            + (CatchUpSpeed * Math.Clamp((distance - LowerDistance) / (UpperDistance - LowerDistance), 0, 1));
        double safeDistance = Math.Max(2 * (leaderSpeed - speed), 4);
        double alpha = Math.Clamp((distance - safeDistance) / BlendWidth, 0, 1),
            beta = 1 - (alpha / 2);
        previous = (beta * ((alpha * target) + ((1 - alpha) * leaderSpeed))) + ((1 - beta) * (previous ?? speed));
        return Math.Max(previous.Value, 0);
    }
}

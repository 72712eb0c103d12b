using ArzCoSim.Model;
using ArzCoSim.Prediction;

namespace ArzCoSim.Theory;

/// <summary>The kernels of the inverse transformation: the law (k v - c5 w) / c6 on the target system's free response.</summary>
/// <remarks>
/// The target system is w_t = -c1 w_x - (k c3 / c6) v - c3 β,  v_t = c4 v_x - k v - c6 β.
/// These are R_i and B of equation inverse-psi; its Q_i follow by Duhamel's principle.
/// </remarks>
internal readonly record struct TargetResponse(LinearModel Model, double Gain) : IFreeResponse
{
    public void AddTo(RoadEnds road, double x, double s, Stencil onW, double wFactor, Stencil onV, double vFactor)
    {
        double c1 = Model.Speed,
            c2 = Model.C2,
            c4 = Model.WaveSpeed,
            k = Gain,
            onSpeed = vFactor / Model.Authority;
        double foot = x - (c1 * s),
            coneStart = foot,
            coneEnd = x + (c4 * s);
        if (foot >= road.Inlet)
        {
            onW.AddPoint(foot, -wFactor * Model.C5 / Model.Authority);
        }
        else
        {
            double entersAt = s - ((x - road.Inlet) / c1);
            coneStart = road.Inlet + (c4 * entersAt);
            onV.AddPoint(coneStart, onSpeed * c2 * c4 * Math.Exp(-k * entersAt));
        }

        onV.AddPoint(Math.Min(coneEnd, road.Outlet), onSpeed * k * Math.Exp(-k * s));
        onV.AddIntegral(
            coneStart,
            Math.Min(coneEnd, road.Outlet),
            onSpeed * k * c1 * c2 / (c1 + c4),
            -k / (c1 + c4),
            foot
        );
        if (coneEnd > road.Outlet)
        {
            onV.AddPoint(
                road.Outlet,
                onSpeed * c1 * c2 * (Math.Exp(-k * (road.Outlet - foot) / (c1 + c4)) - Math.Exp(-k * s))
            );
        }
    }
}

using ArzCoSim.Model;

namespace ArzCoSim.Prediction;

/// <summary>Which mix of the predicted fields is wanted: OnSpeed · v + OnW · w.</summary>
internal readonly record struct Feedback(double OnSpeed, double OnW)
{
    /// <summary>The law u = (k v - θ c5 w) / c6.</summary>
    public static Feedback Law(LinearModel model, double gain, double cancellation) =>
        new(gain / model.Authority, -cancellation * model.C5 / model.Authority);

    public static Feedback SpeedOnly => new(1, 0);
}

/// <summary>Where a road begins and ends, m. An infinite end leaves out that end's branch of a kernel.</summary>
internal readonly record struct RoadEnds(double Inlet, double Outlet);

/// <summary>A linear function of the state (w, v) as it will be a time s ahead, if no input acts.</summary>
internal interface IFreeResponse
{
    LinearModel Model { get; }

    /// <summary>Adds, for the position x, the weights on today's w and on today's v, each times its own factor.</summary>
    void AddTo(RoadEnds road, double x, double s, Stencil onW, double wFactor, Stencil onV, double vFactor);
}

/// <summary>The paper's explicit kernels γ, η and r: a feedback on the plant's free response.</summary>
/// <remarks>
/// These are -Z_i and -Y_i of equation trans-beta, with exp(c2 y) folded into each exponent, so that none is
/// positive. The terms with k predict v and the others predict w.
/// </remarks>
internal readonly record struct PlantResponse(LinearModel Model, Feedback Feedback) : IFreeResponse
{
    public void AddTo(RoadEnds road, double x, double s, Stencil onW, double wFactor, Stencil onV, double vFactor)
    {
        (double inlet, double outlet) = road;
        double c1 = Model.Speed,
            c2 = Model.C2,
            c4 = Model.WaveSpeed,
            c5 = Model.C5,
            c7 = Model.C7;
        (double toSpeed, double toW) = Feedback;
        double coneStart = x - (c1 * s),
            coneEnd = x + (c4 * s);

        if (coneStart >= inlet)
        {
            onW.AddPoint(coneStart, wFactor * toW * Math.Exp(-c1 * c2 * s));
        }
        else
        {
            // First branch: the w that reaches x has yet to enter, as a reflection of v at the inlet.
            coneStart = inlet + (c4 * (s - ((x - inlet) / c1)));
            double decay = Math.Exp(-c2 * (x - inlet));
            double reflected = c5 * (toSpeed - (c7 * toW)) * decay / (c1 + c4);
            onV.AddPoint(coneStart, -vFactor * toW * c7 * decay);
            onV.AddIntegral(inlet, coneStart, vFactor * reflected * c1 * c7 / c4);
            onW.AddIntegral(inlet, coneStart, -wFactor * reflected);
        }

        onV.AddPoint(Math.Min(coneEnd, outlet), vFactor * toSpeed);
        double coneLimit = coneEnd;
        if (coneEnd > outlet)
        {
            // Third branch: the v that reaches x is still to be made by the outlet's own dynamics.
            coneLimit = outlet - (c1 / c4 * (coneEnd - outlet));
            onW.AddIntegral(coneLimit, outlet, -wFactor * toSpeed * c5 / c1, c2, outlet);
        }

        onW.AddIntegral(coneStart, coneLimit, -wFactor * toSpeed * c5 / (c1 + c4), c1 * c2 / (c1 + c4), coneEnd);
    }
}

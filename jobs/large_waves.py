"""The picture of large waves in docs/validation.md, from the results of jobs/model-figures."""
import netCDF4
from matplotlib.figure import Figure

# By Navier-Stokes: the place, in mm, and the crest, trough and wavelength there.
REFERENCES = {
    "falling": ("vertical DMSO film, 16 Hz", 118, 1.847, 0.436, 21.27),
    "7": ("Liu and Gollub, 7 Hz", 1100, 1.124, 0.71, 31.8),
    "3": ("Liu and Gollub, 3 Hz", 1200, 1.31, 0.67, 83),
    "1.5": ("Liu and Gollub, 1.5 Hz", 2000, 1.68, 0.62, 191),
}

figure = Figure(figsize=(10, 6), dpi=100, constrained_layout=True)
for axes, (name, reference) in zip(figure.subplots(2, 2).flat, REFERENCES.items()):
    title, place, crest, trough, wavelength = reference
    for model, style in (("weighted", "-"), ("integral", ":")):
        with netCDF4.Dataset(f"{name}-{model}.nc") as result:
            x, h = 1e3 * result.scale_x * result["x"][:], result["h"][-1, 0]
        first = (h * (abs(x - place + wavelength / 2) < wavelength / 2)).argmax()
        axes.plot(x - x[first], h, style, label=model)
    axes.plot([0, wavelength], [crest, crest], "k+", markersize=12, label="Navier-Stokes")
    axes.axhline(trough, color="k", linestyle="--", linewidth=0.8)
    axes.set(title=title, xlim=(-0.4 * wavelength, 1.4 * wavelength), ylabel="h / h₀",
             ylim=(trough - 0.15, crest + 0.1), xlabel="mm from a crest")
figure.legend(*axes.get_legend_handles_labels(), loc="upper center", ncol=3,
              bbox_to_anchor=(0.5, 0), frameon=False)
figure.savefig("large-waves.png", bbox_inches="tight")

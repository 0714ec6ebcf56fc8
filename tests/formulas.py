"""What is wrong with the formulas on a page, as a script for any browser."""

# The middle of each symbol, since an index or a root may reach into its neighbour's corner.
FAULTS = """() => {
    const faults = [...document.querySelectorAll(".lcb-refused, mjx-merror, mtext[mathcolor=red]")];
    const middle = ({x, y, width, height}) =>
        [x + 0.25 * width, y + 0.3 * height, x + 0.75 * width, y + 0.7 * height];
    const overlap = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    const seen = [];
    for (const symbol of document.querySelectorAll("mjx-mi, mjx-mn, mjx-mo")) {
        const box = symbol.getBoundingClientRect();
        if (!box.width || !box.height || !symbol.checkVisibility()) continue;
        if (seen.some(other => overlap(middle(box), other))) {
            faults.push(symbol.closest("mjx-container"));
        }
        seen.push(middle(box));
    }
    return [...new Set(faults)].map(fault => fault.textContent);
}"""

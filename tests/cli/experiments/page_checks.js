// Uses the results page as a reader would. See page_test.sh.
window.addEventListener("load", () => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const shown = (element) => element.getBoundingClientRect().width > 0;
  const heading = (table, name) => all(`${table} th`).find((cell) => cell.textContent === name);
  const column = (table, name) =>
    all(`${table} tbody tr`).map((row) => row.cells[heading(table, name).cellIndex].textContent);
  const rising = (cells) => cells.length > 1 && cells.every((cell, i) => i === 0 || +cells[i - 1] <= +cell);
  const button = (label) => all("button").find((one) => one.textContent === label);

  const checks = {
    "loads nothing from elsewhere": () =>
      all("[src], [href]").every((one) => /^(data:|#)/.test(one.getAttribute("src") ?? one.getAttribute("href"))),
    "shows a hostile name as text": () =>
      !window.hacked && column("#rows", "file")[0].startsWith("in<\/script><img") &&
      all("#crops h3")[0].textContent === column("#rows", "file")[0],
    "decodes its crops and spectrograms": () =>
      all("#crops img").length === 3 && all("#spectrograms img").length === 2 &&
      all("img").every((image) => image.naturalWidth > 0),
    "has crops of about equal size": () => {
      const [first, second] = all("#crops figcaption").slice(1).map((one) => parseInt(one.lastChild.data));
      return Math.abs(first / second - 1) < 0.1;
    },
    "swaps a pressed crop for the original": () => {
      const [original, crop] = all("#crops img");
      crop.dispatchEvent(new Event("pointerdown"));
      const swapped = crop.src === original.src;
      crop.dispatchEvent(new Event("pointerup"));
      return swapped && crop.src !== original.src;
    },
    "draws curves, and a front, inside their plots": () =>
      all(".plot svg").filter(shown).every((svg) => {
        const [drawn, frame] = [svg.getBBox(), svg.viewBox.baseVal];
        return all(".trace", svg).length > 0 && drawn.width <= frame.width + 1 && drawn.height <= frame.height + 1;
      }) && all(".front").some(shown),
    "switches plots": () => {
      const plot = all("[data-name=lossy-images-ms-ssim]")[0];
      const before = shown(plot);
      button("MS-SSIM").click();
      return !before && shown(plot);
    },
    "has energy for every coefficient": () => all(".heat span").length === 2 * 64 + 8,
    "sorts both ways": () => ["#rows", "#lossless_images"].every((table) => {
      heading(table, "bytes").click();
      const upwards = rising(column(table, "bytes"));
      heading(table, "bytes").click();
      return upwards && rising(column(table, "bytes").reverse());
    }),
    "pages and filters": () => {
      button("Next").click();
      const rest = all("#rows tbody tr").length;
      const filter = all("input")[0];
      filter.value = "wav quality=50";
      filter.dispatchEvent(new Event("input"));
      return rest === 4 && column("#rows", "file").join() === "sound.wav";
    },
  };
  const failures = Object.entries(checks).flatMap(([name, check]) => {
    try {
      return check() ? [] : [name];
    } catch (error) {
      return [`${name} (${error.message})`];
    }
  });
  document.title = failures.length > 0 ? `failed: ${failures.join("; ")}` : "passed";
});

const PHONE = { width: 375, height: 740 };

/** What a view shows badly at a phone's width: short words that are broken, and whatever cannot be scrolled to. */
export async function faultsOnPhone(page) {
  const before = page.viewportSize();
  await page.setViewportSize(PHONE);
  const faults = await page.evaluate(layoutFaults);
  await page.setViewportSize(before);
  return faults;
}

/** Runs in the page, and so can use nothing else of this file. */
function layoutFaults() {
  const faults = new Set();
  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.add(`the page is ${scrollWidth} pixels wide`);
  const isCutOff = (element, { right }) => {
    if (!element) return false;
    const { overflowX, textOverflow } = getComputedStyle(element);
    if (overflowX === 'visible') return isCutOff(element.parentElement, { right });
    return overflowX === 'hidden' && textOverflow !== 'ellipsis' && right > element.getBoundingClientRect().right + 1;
  };
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const { currentNode: text } = texts;
    const { parentElement: element } = text;
    // A diagram is panned, and a secret has no words.
    if (!element.checkVisibility() || element.closest('.react-flow, .visually-hidden, .secret')) continue;
    for (const { 0: word, index } of text.data.matchAll(/(?<=^|\s)\w{2,12}(?=$|\s)/g)) {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) faults.add(`"${word}" is broken`);
      if (isCutOff(element, range.getBoundingClientRect())) faults.add(`"${word}" is cut off`);
    }
  }
  return [...faults];
}

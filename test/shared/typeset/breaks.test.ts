import { expect, test } from "vitest";
import { graphemes, lineBreaks } from "../../../shared/typeset/breaks.ts";

test.each([
  "Crème |brûlée |€13.00 |(large)",
  "宫|保|鸡|丁，|（微|辣）",
  "ขอบคุณ|ที่|ใช้|บริการ",
  "🍕|👨‍👩‍👧|🇯🇵|🇩🇪",
  "10\u00a0kg |شاورما |دجاج",
])("a line may end at the bars of %s", (marked) => {
  const text = marked.replaceAll("|", "");
  expect(lineBreaks(text).map((end, i, ends) => text.slice(ends[i - 1], end))).toEqual(marked.split("|"));
});

test("a long text has the same graphemes as the platform finds in one go", () => {
  const text = "a👨‍👩‍👧🇯🇵🇩🇪e\u0301ที่".repeat(300);
  expect(graphemes(text)).toEqual(Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment));
});

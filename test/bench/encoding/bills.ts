// Seeded 20-line bills, no two alike.
import type { Block } from "tillwire";

export interface Bill {
  shop: string;
  order: string;
  items: [name: string, price: string][];
  total: [label: string, price: string];
  thanks: string;
}

const words = (list: string) => list.split(" ");

const MENUS = {
  latin: {
    dishes: words("Crème Crêpe Soufflé Rösti Käse Jalapeño Açaí Pâté Smørrebrød Gruyère Éclair Piña Salade Toast"),
    kinds: words("brûlée flambée süß glacé grillé façon maison gratiné épicé añejo classic große léger"),
    lines: ["Café Müller", "Commande", "Total à payer", "Merci et à bientôt"],
    sign: "€",
  },
  arabic: {
    dishes: words("شاورما فلافل كباب حمص تبولة منسف كبسة مقلوبة فتوش كنافة بقلاوة ملوخية مندي عصير"),
    kinds: words("دجاج لحم حار مشوي كبير صغير بالجبن بالثوم خاص مقلي طازج بالزيت عائلي"),
    lines: ["مطعم الشام", "طلب رقم", "المجموع", "شكرا لزيارتكم"],
    sign: "",
  },
  chinese: {
    dishes: words("宫保 麻辣 红烧 清蒸 糖醋 鱼香 干煸 蒜蓉 椒盐 水煮 孜然 酸菜 葱爆 铁板"),
    kinds: words("鸡丁 豆腐 牛肉面 鲈鱼 排骨 茄子 四季豆 大虾 鱿鱼 肉片 羊肉串 炒饭 饺子"),
    lines: ["四川饭店", "订单", "合计", "谢谢惠顾，欢迎再来"],
    sign: "¥",
  },
};
export type Script = keyof typeof MENUS;

/** With the shop, the order, two rules, the total and the thanks, that makes 20 lines. */
const ITEMS = 14;

/** Gives whole numbers below a bound. */
export function seeded(seed: number): (below: number) => number {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

export function billOf(script: Script, random: (below: number) => number): Bill {
  const { dishes, kinds, lines, sign } = MENUS[script];
  const [shop, order, total, thanks] = lines as [string, string, string, string];
  const price = (cents: number) => `${sign}${(cents / 100).toFixed(2)}`;
  const cents = Array.from({ length: ITEMS }, () => 100 + random(9900));
  const name = () => `${1 + random(9)} x ${dishes[random(dishes.length)]} ${kinds[random(kinds.length)]}`;
  const bill: Bill = {
    shop,
    order: `${order} ${random(100_000)}`,
    items: cents.map((each) => [name(), price(each)]),
    total: [total, price(cents.reduce((sum, each) => sum + each))],
    thanks,
  };
  // As from a request: V8 keeps joined strings in pieces, and whoever read them first would pay to flatten them.
  return JSON.parse(JSON.stringify(bill));
}

export function blocksOf({ shop, order, items, total, thanks }: Bill): Block[] {
  return [
    { type: "text", text: shop, align: "center", bold: true, size: 2 },
    order,
    { type: "rule" },
    ...items.map(([name, price]): Block => ({ type: "row", cells: [name, { text: price, align: "right" }] })),
    { type: "rule" },
    { type: "row", bold: true, cells: [total[0], { text: total[1], align: "right" }] },
    { type: "text", text: thanks, align: "center" },
  ];
}

import { LABELS, type Labels, type Language, languageOf } from "../labels.ts";
import { type Amount, currencyDigits, decimalsOf } from "../money.ts";
import type { TemplateSettings } from "../template-settings.ts";

interface Place {
  name: string;
  locale: string;
  timezone: string;
  hasLogo: boolean;
}

const MAX_DECIMALS = 4;
const HAS_ZONE = /T.*(Z|[+-]\d\d:\d\d)$/;

/** How one location writes words, money and times. Keep it between orders: making a formatter is slow. */
export class HouseStyle {
  readonly settings: TemplateSettings;
  readonly title: string;
  readonly hasLogo: boolean;
  readonly labels: Labels;
  readonly #place: Place;
  readonly language: Language;
  readonly #numbers = new Map<string, Intl.NumberFormat>();
  readonly #dates = new Map<string, Intl.DateTimeFormat>();

  constructor(place: Place, settings: TemplateSettings) {
    const language = settings.language ?? languageOf(place.locale);
    this.settings = settings;
    this.title = settings.title ?? place.name;
    this.hasLogo = place.hasLogo;
    this.labels = { ...LABELS[language], ...settings.labels };
    this.#place = place;
    this.language = language;
  }

  /** A label in capitals. */
  loud(name: keyof Labels): string {
    return this.upper(this.labels[name]);
  }

  upper(text: string): string {
    return text.toLocaleUpperCase(this.#place.locale);
  }

  /** With the currency's decimals, or with more where the amount has them: we never round what a shop charged. */
  money(amount: Amount, currency: string | undefined): string {
    const minimumFractionDigits = Math.max(currencyDigits(currency), decimalsOf(amount) > 0 ? 2 : 0);
    return this.#number(amount, { minimumFractionDigits, ...(currency && { style: "currency", currency }) });
  }

  /** In Western digits, the only ones that are a column wide. */
  quantity(quantity: Amount): string {
    return this.#number(quantity, { useGrouping: false, numberingSystem: "latn" });
  }

  percent(rate: Amount): string {
    return this.#number(rate, { style: "unit", unit: "percent" });
  }

  /** Nothing for a date alone. */
  clock(time: string): string | undefined {
    return time.includes("T") ? this.#date(time, { timeStyle: "short" }) : undefined;
  }

  day(time: string): string {
    return this.#date(time, { weekday: "short", day: "numeric", month: "short" });
  }

  moment(time: string): string {
    return this.#date(time, { dateStyle: "medium", ...(time.includes("T") && { timeStyle: "short" }) });
  }

  country(codeOrName: string): string {
    if (!/^[A-Za-z]{2}$/.test(codeOrName)) return codeOrName;
    const names = new Intl.DisplayNames([this.#place.locale, this.language], { type: "region" });
    return names.of(codeOrName.toUpperCase()) ?? codeOrName;
  }

  #number(value: Amount, options: Intl.NumberFormatOptions): string {
    const full = { ...options, maximumFractionDigits: MAX_DECIMALS, signDisplay: "negative" } as const;
    // Given text, Intl formats the exact decimal and never makes a float of it.
    return cached(this.#numbers, options, () => new Intl.NumberFormat(this.#place.locale, full)).format(
      value as `${number}`,
    );
  }

  #date(time: string, options: Intl.DateTimeFormatOptions): string {
    // A time without a zone is already the shop's wall clock, and passing it through UTC leaves it as it is.
    const zoned = HAS_ZONE.test(time);
    const full = { ...options, timeZone: zoned ? this.#place.timezone : "UTC" };
    const date = new Date(zoned || !time.includes("T") ? time : `${time}Z`);
    return cached(this.#dates, full, () => new Intl.DateTimeFormat(this.#place.locale, full)).format(date);
  }
}

const MAX_FORMATTERS = 32;

function cached<Formatter>(cache: Map<string, Formatter>, options: object, make: () => Formatter): Formatter {
  const key = JSON.stringify(options);
  const formatter = cache.get(key) ?? make();
  if (cache.size > MAX_FORMATTERS) cache.clear();
  cache.set(key, formatter);
  return formatter;
}

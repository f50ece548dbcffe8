"""The words for each role, in the main European languages.

Names are in lower case without accents, spaces or punctuation, so "Età" is found as "eta".
"""


def _meanings(words: dict[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, some in words.items() for word in some.split()}


_NAMES = {
    "age": """age ages x agegroup agegroups agegrp agegrpstart ageclass ageinterval agestart
        startage midage exactage agex ageyears ageofmother motherage mothersage ardy eta etax
        classedieta classidieta classeeta fasciadieta etadellamadre groupedage groupedages
        classedage tranchedage agerevolu agedelamere edad edades grupodeedad gruposdeedad agefrom
        agemin grupoedad edadsimple edaddelamadre alter altersgruppe altersgruppen altersjahre
        altersklasse vollendetesalter leeftijd leeftijdsgroep alder aldersgruppe aldersgrupp ika
        idade idades grupoetario faixaetaria grupodeidade wiek vek eletkor varsta agelabel agecat
        agecategory agerange ageband agebracket agegp agename agegroupname agelast attainedage
        возраст 연령
        연령별 年齢 fasceeta fascedieta agequinquennal edadquinquenal""",
    "year": """year years yr calendaryear anno anni annee annees ano anos anio timeperiod period
        periodo periode time date""",
    "cohort": "cohort coorte cohorte generazione generation",
    "country": """country countries countryname countryorarea nation paese nazione territorio pays
        pais entity regionsubregioncountryorarea""",
    "place": "code countrycode location geo locid iso3code refarea locationcode",
    "sex": "sex gender sesso genere sexe sexo",
    "label": "series variant scenario",
    "indicator": """indicator indicatorname indicde measure variable indicatore indicateur indicador
        funzione""",
    "open_ended": "openended",
    "rate": """rate rates asfr fx nfx 5fx tef fertility fertilityrate fertilityrates maternity
        agespecificfertilityrate agespecificfertilityrates birthrate tasso tassi fecondita
        tassodifecondita tassidifecondita tassospecificodifecondita tassispecificidifecondita
        quozientedifecondita quozientispecificidifecondita taux fecondite tauxdefecondite tasa tasas
        fecundidad tasadefecundidad tasasdefecundidad tasaespecificadefecundidad geburtenziffer
        fertilitatsrate vruchtbaarheidscijfer fruktsamhet fecundidade taxadefecundidade taxa""",
    "births": """births birth livebirths nati nascite nativivi naissances nacimientos geburten
        lebendgeborene geboorten fodda fodte nascimentos nadosvivos urodzenia""",
    "parity": """parity parities meanparity averageparity ceb meanceb childreneverborn
        meanchildreneverborn parita paritamedia parite paritemoyenne paridez paridezmedia""",
    "lx": """lx survivors sopravviventi survivants supervivientes sobrevivientes numbersurviving
        생존자
        numberoflives uberlebende sobreviventes kvarlevande levenden""",
    "Lx": """nlx 5lx 1lx personyearslived yearslived pylived stationarypopulation annivissuti
        popolazionestazionaria anneesvecues populationstationnaire anosvividos
        poblacionestacionaria""",
    "qx": """qx nqx 1qx 5qx probdeath probabilityofdying probabilityofdeath deathprobability
        probabilitadimorte quotientdemortalite quotientsdemortalite probabilitededeces
        probabilidaddemuerte probabilidaddemorir riesgodemuerte sterbewahrscheinlichkeit sterftekans
        dodsrisk probabilidadedemorte""",
    "mx": """mx nmx 1mx 5mx deathrate deathrates mortalityrate mortality centraldeathrate
        tassodimortalita tassidimortalita tauxdemortalite tasademortalidad tasasdemortalidad asdr
        asmr mortalityrates agespecificdeathrate agespecificmortalityrate sterberate
        taxademortalidade""",
    "ax": "ax nax",
    "dx": "dx ndx",
    "Tx": "tx totpylived",
    "ex": """ex lifeexpectancy lifexp expectationoflife speranzadivita esperancedevie
        esperanzadevida lebenserwartung levensverwachting esperancadevida""",
    "deaths": """deaths death decessi morti deces defunciones muertes gestorbene sterbefalle
        overledenen doda dode obitos zgony deathcount""",
    "exposure": """exposure exposures expos personyears esposti esposizione exposition exposicion
        populationatrisk exposedtorisk womanyears womenyears personyearsofexposure
        womanyearsofexposure""",
    "count": """count counts population pop persons people inhabitants popolazione
        popolazioneresidente residenti abitanti effectif effectifs habitants poblacion habitantes
        personas tpopulation1july pops popn midyearpopulation residentpopulation populationestimate
        popestimate bevolkerung bevolkerungsstand einwohner personen bevolking folkmangd befolkning
        personer folketal vaesto populacao ludnosc mye erp население""",
    "migrants": """migrants netmigrants migration netmigration netmigrations migranti
        saldomigratorio migrazioni soldemigratoire migrantes migracion migracionneta""",
    "ratio": """ratio survivalratio survivalratios rapportodisopravvivenza
        probabilitaprospettivedisopravvivenza rapportdesurvie relaciondesupervivencia""",
    "birth_ratio": "birthratio",
    "q0": "q0",
    "sex_ratio": """sexratio srb sexratioatbirth rapportodimascolinita rapportodeisessi
        rapportdemasculinite razondemasculinidad razondesexos""",
    "value": """value values obsvalue observation number valore valori osservazione numero valeur
        nombre valor total totale totales wert anzahl insgesamt zusammen waarde aantal totaal antal
        antall totalt indhold wartosc ogolem hodnota val""",
    # Figures and codes that come with downloads, and are neither data nor labels.
    "other": """tfr totalfertilityrate percentasfr pasfr percent px npx sx n nx width agegrpspan
        ageend midperiod sortorder varid sexid loctypeid parentid popdensity e0 problem remark
        openinterval index parentcode ageto agemax le15 le65 le80 births1519 probsurv cpfr ccfr
        ageint unitmult decimals""",
    # These are labels only where they tell series apart.
    "detail": """freq frequenza unit agedef datatype maritalstatus statocivile obsstatus obsflag
        confstatus flag flags status notes note remarks comment comments source iso2code sdmxcode
        loctypename dataflow lastupdate structure structureid statodellosservazione indicatorcode
        valuefootnotes""",
}
# A label of one of these names has its role, but is neither renamed nor left out for it.
_KEPT = {
    "year": """jahr jahre zeit stichtag jaar perioden ar tid vuosi rok ev год timelabel refdate
        referenceperiod referenceyear yearid""",
    "cohort": "birthcohort yearofbirth birthyear geburtsjahr anneedenaissance",
    "country": "staat countryarea",
    "sex": "geschlecht geslacht kon kjonn sukupuoli plec pohlavi",
    "indicator": "funciones seriesname contents element tabellinnehall",
    "detail": "seriescode uom symbol unitmeasure unitofmeasure",
}
KEPT = _meanings(_KEPT)
ROLES = _meanings(_NAMES) | KEPT

# The role of a label that describes a series, and has no say in pairing it. The core knows it too.
ASIDE = "aside"

MEASURES = (
    *("rate", "births", "parity", "lx", "qx", "mx", "Lx", "ax", "dx", "Tx", "ex", "deaths"),
    *("exposure", "count", "migrants", "ratio", "birth_ratio", "q0", "sex_ratio", "open_ended"),
)
RATES = ("rate", "parity", "qx", "mx", "ax", "ex", "ratio", "birth_ratio", "q0", "sex_ratio")

_SEXES = {
    "female": """female females women woman femmine femmina femminile donne femmes femme feminin
        mujeres mujer femenino f""",
    "male": """male males men man maschi maschio maschile uomini hommes homme masculin hombres
        hombre varones masculino m h""",
    "both": """both bothsexes total totale totales all persons ensemble ambossexos ambos ambosessi
        maschiefemmine mf t""",
}
# Release 1.0 took a column of one of these names for a series of that name, which still selects.
_KEPT_SEXES = {
    "female": """weiblich weibliches frauen vrouwen vrouw kvinnor kvinner kvinder naiset mulheres
        feminino kobiety zeny feminine girls женщины 여자 女 女性""",
    "male": """mannlich mnnlich mannliches manner mannen menn maend miehet homens mezczyzni muzi
        boys мужчины 남자 男 男性""",
    "both": """insgesamt zusammen totaal totalt ialt yhteensa ogolem celkem allpersons allsexes
        totalmannenenvrouwen totaalmannenenvrouwen beggekjonn badakonen hm обапола 전체 lesdeuxsexes
        bothsexescombined malesandfemales menandwomen hommesetfemmes mannerundfrauen
        mannerundfrauenzusammen""",
}
KEPT_SEXES = _meanings(_KEPT_SEXES)
SEXES = _meanings(_SEXES) | KEPT_SEXES
# These mean a sex only in a column of sexes.
SEX_CODES = dict.fromkeys(("w", "v", "k", "fe", "fem", "fmle"), "female")
SEX_CODES |= {"ma": "male", "mle": "male", "btsx": "both", "b": "both", "p": "both"}

# Words in a title that say nothing of its figures.
PUBLISHERS = (
    r"population (division|prospects|reference bureau|fund|council)|census bureau"
    r"|(human|japanese|canadian) (mortality|fertility) (database|collection)"
    r"|suggested citation.*|^sources? ?:.*|migration and|demographic and health"
)
REACHED = r"\bardy\b|^reach$|age reached|reached during|age atteint|eta raggiunta|age in the year"

# What a title says that a column called "value" or "Total" holds. The first that matches counts.
HINTS = {
    "other": r"total fertility|cumulative|mean age|median age|growth|density|percent|dependency"
    r"|proportion married|% of|\bshare\b|crude (birth|death)|standardi[sz]ed|infant mortality"
    r"|migration rate|tass[oi] (di )?migra|taux de migra|tasas? de migra|probability of surviv",
    "sex_ratio": r"sex ratio at birth",
    "parity": r"mean parit|children ever born",
    "rate": r"fertility|asfr|birth rates|births per|naissances pour|fecondit|fecundidad"
    r"|geburtenziffer|geborene je|vruchtbaarheid|frukt(samhet|barhet)|fertilitetskvot",
    "ex": r"life expectanc|expectation of life|speranza di vita|esperan[cz][ea] de vi"
    r"|lebenserwartung|levensverwachting|livslangd",
    "qx": r"probabili\w+ (of|di|de) (d[eyi]|mor|muer)|quotients? de mortalite|\bn?qx\b"
    r"|death probabilit|sterbewahrsch|sterftekans|dodsrisk|dodssannsyn|riesgo de muerte",
    "mx": r"(death|mortality) rate|deaths per|(tass[oi] di|taux de|ta[sx]as? de) mortali|\bn?mx\b"
    r"|sterbeziffer|sterberate|gestorbene je",
    "lx": r"survivors|sopravviventi|survivante?s|s[ou][bp]\w+vivi?entes|uberlebende"
    r"|number (surviving|alive at|left alive)",
    "value": r"life.table|(tavol[ae] di|tabl[ae]s? de|tabuas? \w* ?de) (mortali|vida)|sterbetafel",
    "deaths": r"\b(deaths|decessi|morti|deces|defunciones|gestorbene|sterbefalle|overledenen"
    r"|dod[ae]|obitos)\b",
    "births": r"\b(births|nascite|nati vivi|naissances|nacimientos|lebendgeborene|geburten|fodda"
    r"|fodte|nascimentos)\b",
    "migrants": r"migra[tznc]|wanderung",
    "count": r"population|popolazione|poblacion|populacao|census|censimento|exposure|pjan"
    r"|bevolk|befolkning|folkmangd|folketal|einwohner|vaesto|ludnosc",
}

using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Columns;

namespace Tarry.Logs.Trips.Names;

/// <summary>The words of which column names are made, in the main languages. A word may stand under several senses.</summary>
internal static class Vocabulary
{
    private static readonly (Sense Sense, string Words)[] Lists =
    [
        (Sense.Plain,
            "the of in on and is was has for a up off de del la le el du des da di der die das va van het s m h e6 e7 flag tpep "
            + "lpep new info details data properties attributes length value ms millis gps geo centroid centre center approx raw "
            + "last 的 at community census ttc travelled traveled covered driven recorrida percorrida parcourue 이용"),
        (Sense.Other,
            "type types category class kind method mode reason rating ratings score review feedback comment comments note notes "
            + "description age gender birth birthday phone email url per rate ratio percent percentage pct multiplier factor index "
            + "share speed max maximum median std sd level rank tier plan weather temp temperature traffic condition conditions "
            + "week weekend quarter season holiday slot bucket bin band peak rush gap diff delta delay late lead idle online break "
            + "shift prep preparation prepared kpt cooking ready accept accepted acceptance assign assigned assignment dispatch "
            + "dispatched confirm confirmed confirmation scene update updated modified inserted loaded ingested export exported "
            + "signup joined registered registration expiry deadline due next previous prev past prior first lifetime since until "
            + "refund refunded discount promo coupon voucher commission bonus incentive penalty balance profit margin item items "
            + "product food basket cart menu fuel gas weight size capacity seats passengers riders drivers couriers dashers "
            + "customers users persons people available sin cos cluster company operator vendor timezone tz offset card cash "
            + "version model battery odometer line row tipo categoria metodo motivo edad genero sexo nacimiento semana descuento "
            + "velocidad typ art grund woche rabatt semaine remise тип 类型"),
        (Sense.Trip,
            "trip ride journey job travel run tour task service ticket trajet course voyage viaje recorrido servicio trayecto "
            + "carrera corrida viagem percurso fahrt reise corsa viaggio rit kurs przejazd perjalanan yolculuk поездка поездки 行程 "
            + "运行 운행"),
        (Sense.Order,
            "order booking reservation pedido orden reserva commande bestellung bestell auftrag buchung ordine prenotazione "
            + "bestelling zamowienie zamowienia pesanan siparis заказ заказа 订单 注文 주문"),
        (Sense.Delivery,
            "delivery shipping shipment entrega envio livraison lieferung liefer zustellung consegna bezorging dostawa dostawy "
            + "pengiriman teslimat доставка доставки 配送 配達 배달"),
        (Sense.Rental,
            "rental rent rented hire usage bike bicycle rideable scooter cycle bici bicicleta velo fahrrad miete alquiler "
            + "noleggio 租 자전거"),
        (Sense.Purchase,
            "created creation create purchase purchased transaction txn sale sold invoice receipt creacion creado criacao criado "
            + "compra venta venda achat erstellt kauf acquisto создания 创建"),
        (Sense.Request,
            "request requested req ordered placed placement booked call called hail hailed solicitud solicitado solicitacao "
            + "demande anfrage bestellt gebucht richiesta aanvraag 下单 呼叫 发单 予約 호출"),
        (Sense.Start,
            "pickup picked pick pu start started starting begin began begun beginning departure depart departed dep checkout "
            + "unlock unlocked boarding inicio inicial retiro salida recogida partida saida embarque retirada coleta debut "
            + "abholung abhol abfahrt beginn anfang partenza inizio vertrek poczatek mulai jemput baslangic начало начала подачи "
            + "отправления 开始 上车 出发 取货 開始 乗車 出発 승차 출발 대여 시작 priseencharge"),
        (Sense.Start | Sense.Endpoint, "origin orig source src from origen origem origine von herkunft desde asal откуда 起点 起始"),
        (Sense.End,
            "dropoff dropped drop do end ended ending stop stopped finish finished arrival arrive arrived arr completed "
            + "completion complete delivered return returned checkin fin arribo llegada termino fim chegada desembarque devolucao "
            + "entregado arrivee ende ankunft rueckgabe ruckgabe geliefert arrivo fine aankomst eind einde koniec selesai bitis "
            + "конец окончания завершения прибытия 结束 下车 到达 送达 完成 終了 降車 到着 하차 도착 반납 종료 final depose"),
        (Sense.End | Sense.Endpoint,
            "destination dest dst to target destino destinazione ziel nach bestemming hasta tujuan куда 终点 目的地"),
        (Sense.Cancel,
            "cancel cancelled canceled cancellation cancelation cancelado cancelada cancelacion annule annulee annulation "
            + "storniert storno annullato отменен отмены 取消"),
        (Sense.Time, "time hora horario heure zeit uhrzeit ora orario tijd czas godzina waktu jam saat время 时间 時間 時刻 시간 시각"),
        (Sense.Stamp,
            "timestamp stamp moment datetime ts dt dttm tstamp at when epoch unix unixtime zeitpunkt zeitstempel horodatage "
            + "fechahora datahora tijdstip 日時 일시"),
        (Sense.Date, "date datum fecha data tanggal tarih дата 日期 日付 날짜 일자"),
        (Sense.Day, "day dom dia jour tag giorno dag dzien hari gun день"),
        (Sense.Hour, "hour hr stunde час 小时"),
        (Sense.Weekday,
            "weekday dayofweek dow dayname wochentag diasemana diadelasemana diadasemana jourdelasemaine joursemaine 星期 曜日 요일"),
        (Sense.Month, "month mes mois monat mese maand месяц"),
        (Sense.Year, "year ano anio jahr annee anno год"),
        (Sense.Utc, "utc gmt zulu"),
        (Sense.Local, "local locale lokal"),
        (Sense.Zone, "zone area subzone sector zona gebiet bereich secteur gebied strefa bolge зона 区域 エリア 지역"),
        (Sense.Station,
            "station stop point kiosk dock terminal hub stand estacion estacao parada gare arret bahnhof haltestelle stazione "
            + "stacja stasiun станция 站 駅 대여소"),
        (Sense.Location,
            "location loc place address lugar ubicacion direccion endereco lieu adresse ort standort luogo indirizzo locatie "
            + "lokasi адрес место 地点 位置 地址 場所"),
        (Sense.District,
            "district neighborhood neighbourhood suburb locality ward tract zip zipcode postcode postal pincode geohash h3 hex "
            + "hexagon cell grid barrio colonia comuna distrito bairro quartier arrondissement bezirk stadtteil viertel quartiere "
            + "wijk dzielnica kecamatan ilce район"),
        (Sense.Region,
            "region borough city town market county ciudad cidade municipio regiao ville stadt citta stad miasto kota sehir "
            + "город 城市"),
        (Sense.Latitude, "latitude lat latitud latitudine breitengrad breite широта 纬度 緯度 위도"),
        (Sense.Longitude, "longitude lon lng long longitud longitudine langengrad laengengrad долгота 经度 経度 경도"),
        (Sense.X, "x"),
        (Sense.Y, "y"),
        (Sense.Position,
            "position pos coordinates coordinate coords coord geometry geom wkt latlng latlon latlong coordenadas koordinaten"),
        (Sense.Distance,
            "distance dist mileage distancia distanza entfernung strecke distanz afstand dystans jarak mesafe расстояние 距离 里程 "
            + "距離 거리"),
        (Sense.DistanceUnit,
            "km kms kilometre kilometres kilometer kilometers kilometros mi mile miles metre metres meter meters metros км 公里"),
        (Sense.Duration,
            "duration dur elapsed taken duracion duracao duree dauer durata duur durasi sure длительность 时长 所要時間 이용시간 소요시간"),
        (Sense.Time | Sense.Duration, "tiempo tempo temps"),
        (Sense.TimeUnit,
            "sec secs second seconds min mins minute minutes hrs hours milliseconds segundos minutos secondes sekunden minuten "
            + "minuti secondi мин 分钟 分 秒 분 초"),
        (Sense.Wait,
            "wait waiting waited espera attente warte wartezeit attesa wacht oczekiwania tunggu bekleme ожидания ожидание 等待"),
        (Sense.Fare, "fare tarifa tarif tariffa fahrpreis ucret тариф 车费 運賃 요금"),
        (Sense.Price, "price precio preco prix preis prezzo prijs cena harga fiyat цена 价格 料金"),
        (Sense.Fee, "fee fees charge charges charged gebuhr gebuehr frais taxa frete cargo oplata ongkir biaya 费 费用"),
        (Sense.Amount,
            "subtotal amount amt cost costs revenue sales value gmv importe monto valor costo coste custo montant cout betrag "
            + "kosten umsatz importo bedrag kwota tutar стоимость сумма 金额 金額 금액"),
        (Sense.Amount | Sense.Total, "grossbookings"),
        (Sense.Paid, "paid payment billed pagado pago pagamento paye bezahlt 实付"),
        (Sense.Pay,
            "pay payout earnings earning earned wage wages income compensation ganancia ganancias ganho ganhos repasse "
            + "remuneration gains lohn verdienst vergutung compenso заработок 收入"),
        (Sense.Total, "total totals sum gross grand overall gesamt summe totale totaal suma итого 总 合計"),
        (Sense.Final,
            "discounted afterdiscount aftersurge beforetax pretax excltax exclvat final actual net real effective adjusted "
            + "tatsachlich 实际"),
        (Sense.Final | Sense.Price, "endpreis"),
        (Sense.Part,
            "beforesurge base basic initial minimum surge surcharge service platform extra extras unit basis 起步 airport "
            + "congestion improvement packaging handling convenience misc"),
        (Sense.Listed,
            "beforediscount estimated estimate est expected predicted planned scheduled promised quoted quote standard list "
            + "original upfront historical estimado estimada previsto prevue geplant 预计 预估"),
        (Sense.Extra,
            "tip tips gratuity toll tolls tax taxes vat gst hst propina peaje impuesto iva gorjeta pedagio imposto pourboire "
            + "peage taxe tva trinkgeld maut steuer mwst mancia чаевые 小费"),
        (Sense.Mean, "avg average mean promedio media moyen moyenne"),
        (Sense.Currency, "currency ccy curr moneda divisa moeda devise wahrung waehrung valuta waluta валюта 币种 通貨"),
        (Sense.Provider,
            "driver courier provider chauffeur captain dasher shopper partner agent worker hack deliveryperson deliveryman "
            + "conductor taxista chofer repartidor motorista entregador livreur coursier conducteur fahrer kurier autista "
            + "bestuurder kierowca pengemudi surucu водитель водителя курьер курьера 司机 骑手 運転手 기사"),
        (Sense.Vehicle, "vehicle taxi cab car vehiculo veiculo vehicule fahrzeug 车辆"),
        (Sense.Vehicle | Sense.Id, "medallion plate"),
        (Sense.Customer,
            "customer cust passenger pax user client consumer buyer guest recipient cliente usuario pasajero passageiro passager "
            + "utilisateur kunde kunden fahrgast utente klant клиент клиента 用户 乘客"),
        (Sense.Rider, "rider"),
        (Sense.Venue, "venue restaurant store merchant shop kitchen outlet warehouse restaurante tienda loja магазин ресторан 商家"),
        (Sense.Status, "status outcome result statut estatus situacao resultado stato durum статус 状态 状態 상태"),
        (Sense.Status | Sense.State, "estado etat zustand"),
        (Sense.State, "state"),
        (Sense.Id, "id uuid guid uid key ref reference code license licence identifier codigo identificador 编号 番号 번호"),
        (Sense.Id | Sense.Count, "no nr num number numero nummer nro номер"),
        (Sense.Name, "name nombre nome nom naam nazwa nama название 名称 名 명"),
        (Sense.Count, "count counts cnt n nb volume demand anzahl cantidad quantidade nombre aantal liczba jumlah количество 数"),
        (Sense.Trips,
            "trips rides orders bookings journeys deliveries pickups requests rentals ridership viajes pedidos viagens corridas "
            + "trajets courses commandes fahrten bestellungen corse ritten поездок заказов"),
        (Sense.Quantity, "quantity qty tickets quantite menge quantita 数量"),
        (Sense.Collection, "collected collection"),
    ];

    private static readonly Dictionary<string, Sense> Senses = Index();

    /// <summary>Of a word that is folded as by <see cref="ColumnNames.Fold"/>; none for one that is not known.</summary>
    public static Sense Of(string word)
    {
        if (Senses.TryGetValue(word, out Sense sense))
        {
            return sense;
        }

        return UnitWords.CurrencyNamed(word) is not null || UnitWords.IsMinorUnit(word) ? Sense.MoneyUnit : Sense.None;
    }

    private static Dictionary<string, Sense> Index()
    {
        Dictionary<string, Sense> senses = new(StringComparer.Ordinal);
        foreach ((Sense sense, string words) in Lists)
        {
            foreach (string word in words.Split(' '))
            {
                string folded = System.Text.Ascii.IsValid(word) ? word : ColumnNames.Fold(word);
                senses[folded] = senses.GetValueOrDefault(folded) | sense;
            }
        }

        return senses;
    }
}
